"""From a well's clean logs and the field's parameters to shale volume, porosity and saturation."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from rockcube.messages import InputError
from rockcube.quantities import Array
from rockcube.wells.petrophysics import saturation
from rockcube.wells.petrophysics.clean_logs import CleanLogs
from rockcube.wells.petrophysics.gamma_lines import Lines, lines_in_well
from rockcube.wells.petrophysics.intervals import first_known, running_mean, running_median, samples
from rockcube.wells.petrophysics.porosity import (
    density_porosity,
    effective_porosity,
    hydrogen_index,
    neutron_density_porosity,
    sonic_porosity,
)
from rockcube.wells.petrophysics.quality import SOFT, find_other_rocks
from rockcube.wells.petrophysics.settings import DEFAULTS
from rockcube.wells.petrophysics.shale import vshale_from_gamma_ray, vshale_from_neutron_density

USUAL_SHALE = {"density": 2.45, "neutron": 0.35, "velocity": 3000.0, "resistivity": 2.0}
USUAL_HYDROCARBON = 0.7  # g/cm³
DRY_SHALE = 2.7  # g/cm³
LOOSEST = 0.45  # the porosity of a sand as it settles
_EXCAVATION = 1.3  # gas lowers the neutron by more than its lack of hydrogen
_FLUID_WINDOW = 10.0  # m
_HIDDEN_SHALE = 0.4  # the most that gas and scatter can hide from neutron and density
_WET_BY_SONIC = 0.6
_ROUNDS = 4


@dataclass(frozen=True)
class Picks:
    """The parameters that the wells give together. A key that the user sets goes before them."""

    gamma_lines: Lines | None = None
    matrix_density: float = 2.65
    neutron_shift: float = 0.035
    """Until clean, wet rock shows otherwise, the log is taken to be in limestone units."""
    temperature_gradient: float = 30.0
    shale: dict[str, Array] = field(default_factory=dict)
    """For those of `USUAL_SHALE` that were logged, (2, points): depths and values."""
    rw: float = np.nan
    rw_temperature: float = np.nan
    rw_source: str = "none"
    """'wet sands', 'assumed', or 'none' where it is given or no well has resistivity."""
    rw_spread: float = 0.0
    """The standard deviation of ln(rw)."""
    lowest_rwa: float = np.nan
    """What `rw` would be if the least resistive sands were wet."""
    aquifers: Array | None = None
    """(2, aquifers): the depths of the wet sands, and the factor on `rw` at each."""


class Evaluation:
    """Each attribute is a log of shape (samples,), worked out when it is first needed."""

    def __init__(self, logs: CleanLogs, picks: Picks) -> None:
        self.logs, self.picks, self.key = logs, picks, logs.settings
        self.matrix = self.key("matrix_density", picks.matrix_density)
        self.water = self.key("water_density")
        self.shift = self.key("neutron_shift", picks.neutron_shift)

    def shale(self, name: str) -> Array:
        """What one of `USUAL_SHALE` reads in shale, at each depth."""
        trend = self.picks.shale.get(name)
        picked = USUAL_SHALE[name] if trend is None else np.interp(self.logs.depth, *trend)
        return self.key(f"shale_{name}", picked)

    def from_density(self, density: Array) -> Array:
        return density_porosity(density, self.matrix, self.water)

    @cached_property
    def gamma_lines(self) -> tuple[Array, Array]:
        picked = lines_in_well(self.logs, self.picks.gamma_lines)
        sand, shale = self.key("gr_sand", picked[0]), self.key("gr_shale", picked[1])
        if (crossed := sand >= shale).any() and not self.key.nudges:
            cause = f"its sand line, {sand[crossed][0]:.0f}, is not below its shale line"
            raise InputError(f"well {self.logs.name}", cause, "give both `gr_sand` and `gr_shale`")
        return sand, np.maximum(shale, sand + 1e-3)

    @cached_property
    def gamma_vshale(self) -> Array:
        method, vshale = self.key("shale_method"), np.full(self.key.size, np.nan)
        for name in _distinct(method):
            curve = "linear" if name == "neutron_density" else name
            found = vshale_from_gamma_ray(self.logs.curves["gamma_ray"], *self.gamma_lines, curve)
            vshale = np.where(method == name, found, vshale)
        return vshale

    @cached_property
    def separation_vshale(self) -> Array:
        curves, in_shale = self.logs.curves, self.from_density(self.shale("density"))
        neutron_in_shale = np.maximum(self.shale("neutron") + self.shift, in_shale + 0.08)
        porosities = curves["neutron"] + self.shift, self.from_density(curves["density"])
        return vshale_from_neutron_density(*porosities, neutron_in_shale, in_shale)

    @cached_property
    def vshale(self) -> Array:
        gamma, separation = self.gamma_vshale, self.separation_vshale
        # Feldspar makes a sand radioactive and smectite leaves a shale cool, but the separation
        # of neutron and density shows both for what they are. Dolomite parts the two as well.
        steady = running_median(separation, samples(1, self.logs.step, 3))
        least = np.where(self.logs.curves["vp"] < SOFT, steady - _HIDDEN_SHALE, 0)
        checked = self.logs.sound & ~self.key.given("shale_method") & np.isfinite(steady)
        gamma = np.where(checked, np.clip(gamma, least, steady + _HIDDEN_SHALE), gamma)
        first = np.where(self.key("shale_method") == "neutron_density", separation, np.nan)
        vshale = first_known(first, gamma, separation)
        vshale = np.select([self.logs.flags["coal"], self.logs.flags["salt"]], [1, 0], vshale)
        return first_known(self.logs.given.get("vshale", vshale), vshale)

    @cached_property
    def other_rocks(self) -> dict[str, Array]:
        rocks = find_other_rocks(self.logs.curves, self.vshale, self.logs.step)
        interpreted = self.logs.sound & np.isfinite(self.wet_porosity)
        return {name: found & interpreted for name, found in rocks.items()}

    @cached_property
    def wrong_matrix(self) -> Array:
        """True where the rock does not look like sandstone, and is still taken for it."""
        return np.any(list(self.other_rocks.values()), axis=0) & ~self.key.given("matrix_density")

    @cached_property
    def wet_porosities(self) -> dict[str, Array]:
        """Effective porosity by each log, if the pores held only water."""
        curves, matrix = self.logs.curves, self.key("matrix_velocity")
        readings = {
            "density": [self.from_density(v) for v in (curves["density"], self.shale("density"))],
            "sonic": [sonic_porosity(v, matrix) for v in (curves["vp"], self.shale("velocity"))],
            "neutron": [v + self.shift for v in (curves["neutron"], self.shale("neutron"))],
        }
        return {
            name: effective_porosity(log, self.vshale, shale)
            for name, (log, shale) in readings.items()
        }

    @cached_property
    def wet_porosity(self) -> Array:
        return self._bounded(first_known(*self.wet_porosities.values()))

    @cached_property
    def temperature(self) -> Array:
        gradient = self.key("temperature_gradient", self.picks.temperature_gradient)
        return self.key("surface_temperature") + gradient * np.maximum(self.logs.depth, 0) / 1000

    @cached_property
    def rw(self) -> Array:
        """At the formation's temperature."""
        aquifers = self.picks.aquifers
        factor = 1 if aquifers is None else np.interp(self.logs.depth, *aquifers)
        known_at = self.key("rw_temperature", self.picks.rw_temperature)
        known = self.key("rw", factor * self.picks.rw), first_known(known_at, self.temperature)
        return saturation.rw_at_temperature(*known, self.temperature)

    @cached_property
    def apparent_rw(self) -> Array:
        """The Rw at which the rock would be wet."""
        shale = self.vshale, self.shale("resistivity")
        method, rt = self.key("saturation_method"), self.logs.curves["resistivity"]
        conductivity = saturation.wet_conductivity(method, rt, *shale)
        return self.wet_porosity ** self.key("m") / self.key("a") / conductivity

    @cached_property
    def pores(self) -> tuple[Array, Array]:
        """Effective porosity and water saturation, each of which corrects the other."""
        porosity = self.wet_porosity
        for _ in range(_ROUNDS):
            porosity = self._corrected(porosity, 1 - self._sw(porosity))
        return porosity, self._sw(porosity)

    @cached_property
    def total_porosity(self) -> Array:
        """With the water in the shale. It follows the density log where there is one."""
        in_shale = density_porosity(self.shale("density"), DRY_SHALE, self.water).clip(0)
        total = self.pores[0] + self.vshale * in_shale
        grains = self.matrix + self.vshale * (DRY_SHALE - self.matrix)
        by_density = density_porosity(self.logs.curves["density"], grains, self.water)
        removed = self.wet_porosity - self.pores[0]
        total = first_known(np.maximum(by_density - removed, self.pores[0]), total)
        return np.where(self.logs.flags["coal"] | self.logs.flags["salt"], self.pores[0], total)

    def _bounded(self, porosity: Array) -> Array:
        porosity = np.minimum(porosity, LOOSEST * (1 - self.vshale))
        porosity = np.where(self.logs.flags["coal"] | self.logs.flags["salt"], 0, porosity)
        return first_known(self.logs.given.get("porosity", porosity), porosity)

    def _sw(self, porosity: Array) -> Array:
        key, method = self.key, self.key("saturation_method")
        clean = self.logs.curves["resistivity"], porosity, self.rw
        shale, exponents = (self.vshale, self.shale("resistivity")), map(key, "amn")
        sw, arguments = np.full(key.size, np.nan), list(exponents)
        for name in _distinct(method):
            found = getattr(saturation, name)(*clean, *(shale * (name != "archie")), *arguments)
            sw = np.where(method == name, found, sw)
        # Scatter about 1 would be cut on one side only, and add up to false hydrocarbon.
        by_sonic = np.isnan(self.logs.curves["density"]) & ("porosity" not in self.logs.given)
        wet = key("wet_above", np.where(by_sonic, _WET_BY_SONIC, DEFAULTS["wet_above"]))
        believed = ((wet - sw) / np.clip(1 - wet, 1e-6, 0.15)).clip(0, 1)
        hydrocarbon = np.nan_to_num((1 - sw) * believed)
        reservoir = ((0.75 - self.vshale) / 0.15).clip(0, 1) * ((porosity - 0.02) / 0.03).clip(0, 1)
        sw = 1 - hydrocarbon * reservoir
        return first_known(self.logs.given.get("sw", sw), sw)

    def _corrected(self, porosity: Array, hydrocarbon: Array) -> Array:
        """For light hydrocarbon, which makes the density and the sonic read too much porosity."""
        by_density, by_sonic, by_neutron = self.wet_porosities.values()
        light = self.water - self.hydrocarbon_density(porosity * hydrocarbon)
        corrected = by_density / (1 + hydrocarbon * light / (self.matrix - self.water))
        if "sw" not in self.logs.given:
            # Without resistivity, only a crossover beyond the logs' scatter shows gas.
            in_gas = neutron_density_porosity(np.fmin(by_neutron + 0.04, by_density), by_density)
            corrected = np.where(np.isnan(self.logs.curves["resistivity"]), in_gas, corrected)
        # Hilchie's factors are 0.9 for oil and 0.7 for gas.
        by_sonic = by_sonic * (1 - 0.45 * light * hydrocarbon)
        return self._bounded(first_known(corrected, by_sonic, by_neutron))

    def hydrocarbon_density(self, volume: Array) -> Array:
        """The density at which `volume` of hydrocarbon parts the neutron and density logs as seen.

        It is an apparent one: mud filtrate near the hole makes it heavier than the reservoir's.
        """
        crossover = self.wet_porosities["density"] - self.wet_porosities["neutron"]
        weight = np.where(np.isfinite(crossover), volume * (1 - self.vshale) ** 2, 0)
        count, water = samples(_FLUID_WINDOW, self.logs.step), float(np.median(self.water))
        densities = np.array([water, 0.8, 0.12])  # water, oil and gas, and their mixtures between
        parting = (water - densities) / (2.65 - water)
        parting += _EXCAVATION * np.maximum(1 - hydrogen_index(densities), 0)
        usual, doubt = np.interp(-USUAL_HYDROCARBON, -densities, parting), 0.03**2
        seen = running_mean(weight * crossover, count) + doubt * usual
        found = np.interp(seen / (running_mean(weight * volume, count) + doubt), parting, densities)
        return self.key("hydrocarbon_density", found)


def _distinct(words: Array) -> Array:
    """A method changes only at a zone's top, and sorting a word for every sample is slow."""
    return np.unique(words[np.append(True, words[1:] != words[:-1])])

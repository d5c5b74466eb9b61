"""The forward model: from porosity, shale volume and depth to a rock, then to its elastic logs."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from rockcube.catalog.frames import FRAME_MODELS, SOLIDS, Burial
from rockcube.messages import InputError
from rockcube.physics import fluids
from rockcube.physics.fluids import Fluid
from rockcube.physics.gassmann import drain, gassmann, patchy, velocities
from rockcube.physics.minerals import Moduli, Values, voigt, voigt_reuss_hill
from rockcube.quantities import Array

# A normally pressured basin, for conditions that the user did not give.
EFFECTIVE_GRADIENT = 0.012  # MPa/m
HYDROSTATIC_GRADIENT = 0.0102  # MPa/m
SURFACE_TEMPERATURE = 10.0  # °C
THERMAL_GRADIENT = 0.03  # °C/m
BURIAL_LIMITS = (100.0, 7000.0)  # m; the fluid equations hold in between
MAX_POROSITY = 0.8


class Rock(NamedTuple):
    """Everything about a rock but its saturation."""

    porosity: Values
    mineral: Moduli
    mineral_density: Values
    dry: Moduli
    brine: Fluid
    fluid: Fluid
    mixing: str

    def density(self, sw: Values) -> Values:
        """Bulk density, g/cm³."""
        in_pores = voigt([sw, 1 - sw], [self.brine.density, self.fluid.density])
        return voigt([self.porosity, 1 - self.porosity], [in_pores, self.mineral_density])

    def moduli(self, sw: Values, p_index: Values = 0.0, s_index: Values = 0.0) -> Moduli:
        """The saturated moduli.

        The indices are the natural logarithms of factors on the P and S moduli of the rock when
        brine fills it. The other fluid enters the dry frame that those moduli imply.
        """
        if not (np.any(p_index) or np.any(s_index)):
            return Moduli(self._saturate(self.dry, sw), self.dry.shear)
        wet, dry = self.stiffened(p_index, s_index)
        return Moduli(wet.bulk * self._saturate(dry, sw) / self._wet_bulk(dry), wet.shear)

    def stiffened(self, p_index: Values, s_index: Values) -> tuple[Moduli, Moduli]:
        """The brine-filled and the dry moduli at these stiffness indices."""
        shear = self.dry.shear * np.exp(s_index)
        p_wave = Moduli(self._wet_bulk(self.dry), self.dry.shear).p_wave * np.exp(p_index)
        # Floors keep Vp/Vs and the fluid effect sane where the two indices disagree.
        bulk = np.maximum(p_wave - 4 / 3 * shear, 0.1 * p_wave)
        shear = 0.75 * (p_wave - bulk)
        frame = drain(bulk, self.mineral.bulk, self.brine.bulk, self.porosity)
        softest = 0.3 * self.dry.bulk * np.exp(np.minimum(s_index, 0))
        return Moduli(bulk, shear), Moduli(np.maximum(frame, softest), shear)

    def logs(
        self, sw: Values, p_index: Values = 0.0, s_index: Values = 0.0, density_index: Values = 0.0
    ) -> dict[str, Array]:
        """vp and vs, m/s, and density, g/cm³, all of one shape."""
        density = self.density(sw) * np.exp(density_index)
        vp, vs = velocities(self.moduli(sw, p_index, s_index), density)
        known = 0 * vp  # spreads the full shape, and NaN from any input, to every curve
        return {
            "vp": np.asarray(vp),
            "vs": known + np.asarray(vs),
            "density": known + np.asarray(density),
        }

    def shear_per_p(self) -> Values:
        """The change in s_index for each unit of p_index, if the whole frame stiffens as one."""
        stiffer = Moduli(1.01 * self.dry.bulk, 1.01 * self.dry.shear)
        before, after = (Moduli(self._wet_bulk(d), d.shear).p_wave for d in (self.dry, stiffer))
        # In mud, where Vp barely feels the frame, a steeper slope would only amplify noise.
        return np.minimum(np.log(1.01) / np.log(after / before), 2.0)

    def _wet_bulk(self, dry: Moduli) -> Values:
        return gassmann(dry.bulk, self.mineral.bulk, self.brine.bulk, self.porosity)

    def _saturate(self, dry: Moduli, sw: Values) -> Values:
        solid = self.mineral.bulk
        if self.mixing == "patchy":
            return patchy(dry, solid, self.brine.bulk, self.fluid.bulk, self.porosity, sw)
        return gassmann(
            dry.bulk, solid, fluids.wood(sw, self.brine, self.fluid).bulk, self.porosity
        )


@dataclass(frozen=True)
class RockModel:
    """A dry-rock model, a pore fluid and their constants."""

    model: str
    fluid: str
    mixing: str
    constants: Mapping[str, Values]
    """By the names in `catalog.constants`; arrays broadcast against the samples."""
    depth_range: tuple[float, float]
    """Where the fitted depth gradients apply, m. They are level above and below."""

    def rock(
        self,
        porosity: Values,
        vshale: Values,
        depth: Values,
        fluid: str | None = None,
        pressure: Values | None = None,
    ) -> Rock:
        """The rock at `depth`, m, with another fluid or effective pressure, MPa, if given."""
        c = self.constants
        porosity = np.clip(porosity, 1e-6, MAX_POROSITY)
        vshale = np.clip(vshale, 0, 1)
        shares = [1 - vshale, vshale]
        below = (np.clip(depth, *self.depth_range) - sum(self.depth_range) / 2) / 1000
        mineral = Moduli(
            *(
                voigt_reuss_hill(shares, [_solid(c, f"{name}_{kind}", below) for name in SOLIDS])
                for kind in Moduli._fields
            )
        )
        if pressure is None:
            pressure = self.effective_pressure(depth)
        dry = FRAME_MODELS[self.model](c, Burial(mineral, porosity, vshale, pressure, below))
        # No frame is stiffer than the Voigt bound of its mineral and empty pores.
        dry = Moduli(
            *(np.clip(d, 1e-4 * m, (1 - porosity) * m) for d, m in zip(dry, mineral, strict=True))
        )
        density = voigt(shares, [c["sand_density"], c["shale_density"]])
        brine, other = self.pore_fluids(depth, fluid or self.fluid)
        return Rock(porosity, mineral, density, dry, brine, other, self.mixing)

    def effective_pressure(self, depth: Values) -> Values:
        """Effective pressure, MPa: the given one, or that of a normally pressured basin."""
        normal = EFFECTIVE_GRADIENT * np.clip(depth, *BURIAL_LIMITS)
        return self.constants.get("pressure", normal) * self.constants["pressure_factor"]

    def pore_fluids(self, depth: Values, fluid: str) -> tuple[Fluid, Fluid]:
        """The brine and the named fluid at `depth`, m."""
        c = self.constants
        depth = np.clip(depth, *BURIAL_LIMITS)
        if fluid == "co2":  # the equation of state is slow, and is solved once for each depth
            depth = np.round(np.nan_to_num(depth, nan=BURIAL_LIMITS[0]) / 5) * 5
        temperature = c.get("temperature", SURFACE_TEMPERATURE + THERMAL_GRADIENT * depth)
        pressure = c.get("pore_pressure", c.get("pressure", HYDROSTATIC_GRADIENT * depth))
        if fluid == "oil":
            oil = temperature, pressure, c["api"], c["gas_gravity"]
            dissolved = np.minimum(c["gor_at_most"], fluids.saturated_gor(*oil))
            other = fluids.live_oil(*oil, c.get("gor", dissolved))
        elif fluid == "gas":
            other = fluids.gas(temperature, pressure, c["gravity"])
        elif fluid == "co2":
            other = fluids.co2(temperature, pressure)
        else:
            raise ValueError(f"unknown fluid '{fluid}': use oil, gas or co2")
        brine = fluids.brine(temperature, pressure, c["salinity"])
        return (
            Fluid(brine.bulk * c["brine_bulk_factor"], brine.density * c["brine_density_factor"]),
            Fluid(other.bulk * c["fluid_bulk_factor"], other.density * c["fluid_density_factor"]),
        )

    def check_fluid(self, depth: Array, fluid: str) -> None:
        """Refuse settings that take the fluid equations out of their range at these depths."""
        ends = np.array([np.nanmin(depth), np.nanmax(depth)])
        brine, other = self.pore_fluids(ends, fluid)
        if not np.all((other.bulk > 0) & (other.density > 0) & (other.bulk < 2 * brine.bulk)):
            raise InputError(
                "rock_physics.fluid" if fluid == "co2" else f"rock_physics.{fluid}",
                f"the equations give no real {fluid} at this temperature and pore pressure",
                "check these keys, rock_physics.temperature and rock_physics.pore_pressure",
            )


def _solid(c: Mapping[str, Values], name: str, below: Values) -> Values:
    # The porosity log misses bound water and cracks, so the "solid" itself stiffens with burial.
    return c[name] * np.exp(np.clip(c[f"{name}_gradient"] * below, -1.5, 1.5))

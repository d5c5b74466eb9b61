import numpy as np
import pytest
from support.zoned_wells import AXIS, flat_zone, well

from rockcube.catalog.calibration import calibrate
from rockcube.config.reservoir import Contact
from rockcube.config.rock_physics import RockPhysics
from rockcube.geology.contacts import bracket_contacts
from rockcube.geology.given_contacts import given_levels
from rockcube.messages import InputError
from rockcube.reservoir.fluids import fluids_from_wells
from rockcube.reservoir.gas_caps import gas_caps
from rockcube.reservoir.saturation import fit_saturation_height


def fluids(wells, given=None):
    zones = flat_zone()
    return fluids_from_wells(wells, zones, bracket_contacts(wells, zones), given or {})


def test_the_saturation_height_function_is_recovered():
    rng = np.random.default_rng(0)
    vshale, height = rng.uniform(0, 1, 600), rng.uniform(2, 80, 600)
    held = (0.7 - 0.4 * vshale) * (vshale < 0.35) * (1 - np.exp(-height / 15))
    logs = np.array([0.2 + 0 * held, vshale, 1 - held + rng.normal(0, 0.01, 600), height])
    found = fit_saturation_height(logs, 4)
    assert found.transition == pytest.approx(15, rel=0.15)
    assert found.capacity(0.2, np.array([0.1, 0.25, 0.6])) == pytest.approx(
        [0.66, 0.6, 0], abs=0.03
    )


def test_the_seismic_places_a_contact_within_its_bracket_and_not_beyond():
    prior = fluids([well("A", 0, 1100, shale=(1060, 1150))])
    assert prior.contacts[0].quantile(0.1) < 1080 < 1120 < prior.contacts[0].quantile(0.9)

    def placed(seen):
        ratio = np.where(seen > AXIS.values, 0.7, 0.1)
        evidence = np.tile([100 * ratio, 100 + 0 * ratio], (3, 1, 1))
        return prior.placed_by(evidence, AXIS.values, 8).contacts[0].quantile(0.5)

    assert [placed(1080), placed(1130)] == pytest.approx([1080, 1130], abs=5)
    assert 1056 < placed(1190) < 1155


def test_a_block_without_a_well_is_neither_wet_nor_full():
    all_pay, _, undrilled = fluids([well("A", 0, 1100, shale=(1060, 1300))]).contacts
    assert all_pay.proved and all_pay.quantile(0.1) > 1056
    assert 0.2 < undrilled.odds[0] < 0.8 and undrilled.quantile(0.9) > 1040


def test_wet_wells_give_no_hydrocarbon():
    assert not fluids([well("A", 0, 0), well("B", 2, 0)]).charge(AXIS.values).any()


def test_a_given_depth_stands_in_its_wells_block():
    wells = [well("A", 0, 1100), well("B", 2, 1100)]
    given = given_levels([Contact(well="B", depth=1660)], wells, flat_zone(), "water")
    assert given == {1: 1080}
    assert fluids(wells, given).contacts[1].quantile(np.array([0.01, 0.99])).tolist() == [1080] * 2
    with pytest.raises(InputError, match="Main"):
        given_levels([Contact(zone="Other", time=1080)], wells, flat_zone(), "water")


@pytest.mark.parametrize(("cap", "expected"), [(1062, {0: 1062}), (0, {}), (2000, {})])
def test_gas_over_oil_is_found_from_the_sonic_and_the_density(cap, expected):
    rock, drilled = calibrate([], RockPhysics(model="soft_sand")), well("A", 0, 1100)
    oil, gas = (
        rock.elastic(**drilled.curves, depth=np.mean(rock.depth_range), fluid=f)
        for f in ("oil", "gas")
    )
    drilled.curves |= {name: np.where(cap > AXIS.values, gas[name], oil[name]) for name in oil}
    assert gas_caps([drilled], flat_zone(), rock) == expected

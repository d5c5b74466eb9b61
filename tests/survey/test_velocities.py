"""Velocities and angles in an earth with v = V0 + K z, where rays are circles."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from support.segy_files import SegyForm, import_all, line_fields, scan, write_segy
from support.text_files import no_doubts, write_table

from rockcube.config.seismic import Seismic, Velocity
from rockcube.messages import DataWarning, InputError
from rockcube.survey.velocity_files import open_velocity

V0, K = 1800.0, 0.6
OFFSETS = np.arange(50, 3001, 50)


def depth_at(time):
    return V0 / K * np.expm1(K * time / 2000)


def time_at(depth):
    return 2000 / K * np.log1p(K * depth / V0)


def speed(kind, depth):
    if kind == "interval":
        return V0 + K * depth
    depth = np.maximum(depth, 1e-6)
    return np.sqrt(2000 * (V0 * depth + K * depth**2 / 2) / time_at(depth))


def incidence(offset, depth):
    """Degrees. The ray's centre lies at the height where the velocity would be zero."""
    half, height = offset / 2, V0 / K
    centre = (half**2 + (depth + height) ** 2 - height**2) / (2 * half)
    return np.degrees(np.arcsin((depth + height) / np.hypot(centre, height)))


def offset_survey(folder, domain, feet=False):
    """Gathers whose amplitude is the true angle of incidence."""
    levels = 1400 + 4 * np.arange(100)
    traces = incidence(OFFSETS[:, None], levels if domain == "depth" else depth_at(levels))
    fields = line_fields([1], [1, 2], OFFSETS / (0.3048 if feet else 1)) | {109: 1400}
    path = write_segy(folder / "g.sgy", np.tile(traces, (2, 1)), fields, SegyForm(feet=feet))
    settings = {"gathers": path, "gather_axis": "offset", "domain": domain, "angles": (3, 30)}
    return Seismic(**settings), scan(folder, **settings)


def velocity_file(folder, form, kind, domain, end=2600):
    levels = np.arange(0, end, 10.0)
    values = speed(kind, levels if domain == "depth" else depth_at(levels))
    if form == "table":
        level = ("DEPTH", "m", levels) if domain == "depth" else ("TWT", "s", levels / 1000)
        name = "VINT" if kind == "interval" else "VRMS"
        return Velocity(path=write_table(folder / "v.csv", [level, (name, "km/s", values / 1000)]))
    fields = line_fields([0, 4], [0, 8])
    path = write_segy(folder / "v.sgy", np.tile(values, (4, 1)), fields, interval=10000)
    return Velocity(path=path, kind=kind, domain=domain)


@pytest.mark.parametrize("form", ["table", "volume"])
@pytest.mark.parametrize("kind", ["interval", "rms"])
@pytest.mark.parametrize("own_domain", ["time", "depth"])
@pytest.mark.parametrize("domain", ["time", "depth"])
def test_angles_are_those_of_the_rays(tmp_path, form, kind, own_domain, domain):
    seismic, survey = offset_survey(tmp_path, domain)
    with no_doubts():
        field = open_velocity(velocity_file(tmp_path, form, kind, own_domain), seismic, survey)
    depth = survey.axis.values if domain == "depth" else depth_at(survey.axis.values)
    found = field.at(survey, np.zeros(1, int), np.zeros(1, int))
    expected = [time_at(depth), speed("interval", depth), speed("rms", depth)]
    assert_allclose([found.time[0], found.interval[0], found.rms[0]], expected, rtol=0.004)
    error = import_all(survey, field) - survey.angles[:, None]
    assert np.abs(error).max() < 0.4


def test_offsets_in_feet(tmp_path):
    seismic, survey = offset_survey(tmp_path, "time", feet=True)
    field = open_velocity(velocity_file(tmp_path, "table", "rms", "time"), seismic, survey)
    assert np.abs(import_all(survey, field) - survey.angles[:, None]).max() < 0.4


def test_angles_beyond_the_mute_or_the_cable_are_missing(tmp_path):
    seismic, survey = offset_survey(tmp_path, "depth")
    angles = incidence(OFFSETS[:, None], survey.axis.values)
    traces = np.vstack([angles * (angles < 25), angles * (OFFSETS[:, None] > 800)])
    write_segy(seismic.gathers, traces, line_fields([1], [1, 2], OFFSETS) | {109: 1400})
    field = open_velocity(velocity_file(tmp_path, "table", "interval", "depth"), seismic, survey)
    muted, no_near = import_all(survey, field)[0]
    assert np.isnan(muted[survey.angles > 26]).all() and np.isnan(no_near[survey.angles < 12]).all()
    assert np.isfinite(muted[survey.angles < 23]).all()
    assert np.nanmax(np.abs(muted - survey.angles[:, None])) < 0.8


@pytest.mark.parametrize("own_domain", ["time", "depth"])
def test_below_its_end_a_field_keeps_its_last_interval_velocity(tmp_path, own_domain):
    seismic, survey = offset_survey(tmp_path, "depth")
    with pytest.warns(DataWarning, match="carried on"):
        settings = velocity_file(tmp_path, "table", "interval", own_domain, end=1201)
        found = open_velocity(settings, seismic, survey).at(survey, *np.zeros((2, 1), int))
    last = 1200 if own_domain == "depth" else depth_at(1200)
    time = time_at(last) + 2000 * (survey.axis.values - last) / speed("interval", last)
    assert_allclose(found.time[0], time, rtol=0.002)
    with pytest.raises(InputError, match=r"it ends at|it runs from"):
        open_velocity(
            velocity_file(tmp_path, "volume", "interval", own_domain, 600), seismic, survey
        )


def test_a_name_that_contradicts_the_defaults_is_doubted(tmp_path):
    seismic, survey = offset_survey(tmp_path, "time")
    path = velocity_file(tmp_path, "volume", "rms", "depth").path.rename(
        tmp_path / "vrms_depth.sgy"
    )
    with pytest.warns(DataWarning, match="velocity.domain"), pytest.warns(DataWarning, match="RMS"):
        open_velocity(Velocity(path=path), seismic, survey)


def test_functions_are_blended_between_their_places(tmp_path):
    seismic, survey = offset_survey(tmp_path, "time")
    rows = np.array([[1, 1, 0, 2000], [1, 1, 3000, 2000], [1, 3, 0, 3000], [1, 3, 3000, 3000]])
    columns = list(
        zip(("INLINE", "XLINE", "TWT", "VINT"), ("", "", "ms", "m/s"), rows.T, strict=True)
    )
    field = open_velocity(Velocity(path=write_table(tmp_path / "v.csv", columns)), seismic, survey)
    found = field.at(survey, np.zeros(2, int), np.arange(2))
    assert_allclose(found.interval[:, 0], [2000, 2500], rtol=1e-4)

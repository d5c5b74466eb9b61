import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from support.segy_files import (
    SegyForm,
    import_all,
    line_fields,
    map_position,
    scan,
    segy_forms,
    some_of,
    waves,
    write_segy,
)
from support.text_files import no_doubts

from rockcube.messages import DataWarning, InputError
from rockcube.survey.gathers import import_slab

INLINES, CROSSLINES, ANGLES = np.arange(10, 15), np.arange(200, 214, 2), np.array([5, 15, 25, 35])
CUBE = waves(5, 7, 4, 40)
FIELDS = line_fields(INLINES, CROSSLINES, ANGLES)


def imported(folder, cube=CUBE, fields=FIELDS, keep=slice(None), form=None, **settings):
    traces = cube.reshape(-1, cube.shape[-1])[keep]
    path = write_segy(folder / "gathers.sgy", traces, some_of(fields, keep), form)
    survey = scan(folder, gathers=path, **settings)
    return survey, import_all(survey)


@given(
    segy_forms(),
    st.tuples(st.integers(1, 4), st.integers(1, 5)),
    st.tuples(st.integers(-50, 5000), st.integers(1, 5)),
    st.sampled_from([(189, 193, 37), (9, 21, 25), (209, 217, 233)]),
    st.sampled_from([-100, -10, 0, 1]),
    st.integers(0, 359),
)
def test_gathers_in_any_form_and_order_come_back(
    tmp_path_factory, form, shape, lines, bytes_, scalar, turn
):
    inlines, crosslines = (lines[0] + lines[1] * np.arange(size) for size in shape)
    cube, fields = waves(*shape, 4, 20), line_fields(inlines, crosslines, ANGLES, turn, scalar)
    moved = {
        (byte, 4): fields.pop(usual) for byte, usual in zip(bytes_, (189, 193, 37), strict=True)
    }
    with no_doubts():
        survey, found = imported(
            tmp_path_factory.mktemp("form"),
            cube,
            fields | moved | {109: 1200},
            np.random.default_rng(turn).permutation(cube[..., 0].size),
            form,
            headers=dict(zip(("inline", "crossline", "angle"), bytes_, strict=True)),
        )
    assert_array_equal(found, cube)
    assert_array_equal(survey.angles, ANGLES)
    assert_array_equal(survey.grid.inlines, inlines)
    assert_array_equal(survey.grid.crosslines, crosslines)
    assert_array_equal(survey.axis.values, 1200 + 4 * np.arange(20))
    x, y = map_position(inlines[:, None], crosslines, turn)
    assert_allclose([survey.grid.x, survey.grid.y], [x, y], rtol=0, atol=0.51)


@pytest.mark.parametrize("order", "<>")
def test_two_byte_line_numbers_side_by_side(tmp_path, order):
    fields = {(189, 2): FIELDS[189], (191, 2): FIELDS[193], (233, 2): FIELDS[37]}
    headers = {"crossline": 191, "angle": 233}
    survey, found = imported(tmp_path, fields=fields, form=SegyForm(order), headers=headers)
    assert_array_equal(found, CUBE)
    assert str(survey.grid) == "inlines 10 to 14, crosslines 200 to 212 in steps of 2"


@pytest.mark.parametrize("way", ["missing", "dead", 0, np.nan, np.inf, 1e30, -999.25])
def test_lost_traces_are_nan_and_leave_the_rest_alone(tmp_path, way):
    lost = np.zeros(CUBE.shape[:3], bool)
    lost[2, 1:5], lost[0, 0, 3], lost[3] = True, True, True
    cube, fields, keep = CUBE.copy(), FIELDS, slice(None)
    if way == "missing":
        keep = ~lost.ravel()
    elif way == "dead":
        fields = FIELDS | {29: 1 + lost.ravel()}
    else:
        cube[lost] = way
    found = imported(tmp_path, cube, fields, keep)[1]
    assert_array_equal(found, np.where(lost[..., None], np.nan, CUBE))


@pytest.mark.parametrize("null", [0, 1e30, -999.25])
def test_a_mute_is_missing_but_a_zero_crossing_is_not(tmp_path, null):
    cube = CUBE.copy()
    cube[:, :, 1, 20] = 0
    expected = cube.copy()
    cube[:, :, 3, :12], expected[:, :, 3, :12] = null, np.nan
    assert_array_equal(imported(tmp_path, cube)[1], expected)


def test_weak_amplitudes_that_round_to_zero_are_no_mute(tmp_path):
    cube = CUBE.copy()
    cube[..., 20:30] = np.array([0, 0, 1, 2])[:, None]
    cube[:, :, 0, :10] = 0
    cube[:, :, 1:, :5] = 1  # a true mute may have a quiet stretch too
    expected = cube.copy()
    expected[:, :, 0, :10] = np.nan
    assert_array_equal(imported(tmp_path, cube, form=SegyForm(format=3))[1], expected)


def test_duplicates_are_averaged_over_the_live_ones(tmp_path):
    traces, keep = CUBE.reshape(-1, 40), np.append(np.arange(140), [5, 6, 7])
    doubled = np.vstack([traces, 3 * traces[5], 0 * traces[6], np.full(40, 1e30)])
    survey = scan(tmp_path, gathers=write_segy(tmp_path / "a.sgy", doubled, some_of(FIELDS, keep)))
    expected = traces * np.where(np.arange(140) == 5, 2, 1)[:, None]
    assert_array_equal(import_all(survey).reshape(-1, 40), expected)
    with pytest.warns(DataWarning, match="duplicate"):
        import_slab(survey, 0, tmp_path / "gathers.zarr", None)


def test_stacks_over_different_areas_fill_their_union(tmp_path):
    stacks, expected = [], np.full((5, 7, 2, 40), np.nan)
    for slot, box in enumerate([np.s_[:4, :5], np.s_[1:, 2:]]):
        expected[*box, slot] = CUBE[*box, slot]
        fields = line_fields(INLINES[box[0]], CROSSLINES[box[1]], turn=30)
        path = write_segy(tmp_path / f"{slot}.sgy", CUBE[*box, slot].reshape(-1, 40), fields)
        stacks.insert(0, {"path": path, "angle": 10 + 20 * slot})
    survey = scan(tmp_path, stacks=stacks)
    assert_array_equal(import_all(survey), expected)
    x, _ = map_position(INLINES[:, None], CROSSLINES, 30)
    assert_allclose(survey.grid.x, x, rtol=0, atol=0.02)


def test_stacks_with_nothing_in_common_are_refused(tmp_path):
    paths = [
        write_segy(tmp_path / f"{n}.sgy", waves(35, 40), line_fields(INLINES + n, CROSSLINES))
        for n in (0, 10)
    ]
    with pytest.raises(InputError, match="same inline and crossline"):
        scan(tmp_path, stacks=[{"path": path, "angle": 9 + n} for n, path in enumerate(paths)])


def test_a_stack_on_other_samples_is_resampled_and_keeps_its_mute(tmp_path):
    def wave(time):
        return np.tile(np.sin(time / 9) + np.cos(time / 14), (35, 1))

    fields, fine = line_fields(INLINES, CROSSLINES), 1 + 2 * np.arange(200)
    near = write_segy(tmp_path / "near.sgy", wave(4 * np.arange(100)), fields)
    far = write_segy(tmp_path / "far.sgy", wave(fine) * (fine > 100), fields | {109: 1}, None, 2000)
    survey = scan(tmp_path, stacks=[{"path": near, "angle": 10}, {"path": far, "angle": 30}])
    found, time = import_all(survey)[0, 0], survey.axis.values
    assert np.isnan(found[1, time < 98]).all()
    inner = (time > 135) & (time < 360)
    assert_allclose(found[1, inner], found[0, inner], atol=0.01)


def test_each_trace_lies_at_its_own_delay(tmp_path):
    late = np.arange(140) % 3 == 1
    traces = CUBE.reshape(-1, 40)
    shifted = np.where(late[:, None], np.roll(traces, -3, axis=1), traces)
    found = imported(tmp_path, shifted, FIELDS | {109: 500 + 12 * late})[1].reshape(-1, 40)
    assert_allclose(found, np.where(late[:, None] & (np.arange(40) < 3), np.nan, traces), atol=1e-4)


def test_window_angles_and_first_sample_select(tmp_path):
    survey, found = imported(tmp_path, first_sample=1000, window=(1010, 1100), angles=(10, 30))
    assert str(survey.axis) == "1012 to 1100 ms, every 4 ms"
    assert_array_equal(found, CUBE[:, :, 1:3, 3:26])


def test_depth_in_feet_becomes_metres(tmp_path):
    with pytest.warns(DataWarning, match="feet"):
        survey, _ = imported(
            tmp_path, fields=FIELDS | {109: 1000}, form=SegyForm(feet=True), domain="depth"
        )
    assert_allclose(survey.axis.values, 0.3048 * (1000 + 4 * np.arange(40)))


def test_wrong_bytes_are_refused_with_the_right_ones(tmp_path):
    fields = {9: FIELDS[189], 21: FIELDS[193], 37: FIELDS[37]}
    with pytest.raises(InputError, match="inline: 9, crossline: 21"):
        imported(tmp_path, fields=fields)


@pytest.mark.parametrize(
    ("change", "settings", "message"),
    [
        ({193: np.append(FIELDS[193][:-1], 2_000_000_001)}, {}, "far too sparse for 140 traces"),
        ({37: FIELDS[37] * 100}, {}, "not angles in degrees"),
        ({}, {"gather_axis": "offset"}, "too small for offsets"),
        ({}, {"window": (900, 1000)}, "run from 0 to 156 ms"),
        ({29: 2}, {}, "marked dead"),
    ],
)
def test_what_cannot_be_right_is_refused(tmp_path, change, settings, message):
    with pytest.raises(InputError, match=message):
        imported(tmp_path, fields=FIELDS | change, **settings)


def test_traces_too_long_to_invert_need_a_window(tmp_path):
    cube = waves(5, 7, 4, 6001)
    with pytest.raises(InputError, match="limit of 6,000"):
        imported(tmp_path, cube)
    assert imported(tmp_path, cube, window=(400, 796))[1].shape[-1] == 100


def test_numbered_gathers_are_doubted(tmp_path):
    with pytest.warns(DataWarning, match="not its angles"):
        imported(tmp_path, fields=FIELDS | {37: FIELDS[37] // 10 + 1})


def test_stray_coordinates_do_not_tilt_the_grid(tmp_path):
    x = FIELDS[181].copy()
    x[:4] = 1234
    with pytest.warns(DataWarning, match="off the grid"):
        grid = imported(tmp_path, fields=FIELDS | {181: x})[0].grid
    assert_allclose(grid.x, map_position(INLINES[:, None], CROSSLINES)[0], rtol=0, atol=0.02)


def test_coordinates_that_are_no_map_are_not_used(tmp_path):
    noise = np.random.default_rng(0).integers(1, 10**8, (2, 35)).repeat(4, axis=1)
    with pytest.warns(DataWarning, match="regular grid"):
        assert not imported(tmp_path, fields=FIELDS | {181: noise[0], 185: noise[1]})[0].grid.metres
    lines_there = {181: FIELDS[189], 185: FIELDS[193], 37: FIELDS[37]}
    headers = {"inline": 181, "crossline": 185}
    assert not imported(tmp_path, fields=lines_there, headers=headers)[0].grid.metres


def test_degrees_are_believed_only_if_the_numbers_could_be_degrees(tmp_path):
    assert imported(tmp_path, fields=FIELDS | {89: 3})[0].grid.spacing() == pytest.approx((25, 25))
    degrees = {89: 3, 71: -10000, 181: 20_000 + FIELDS[193], 185: 580_000 + FIELDS[189]}
    with pytest.warns(DataWarning, match="longitude"):
        assert not imported(tmp_path, fields=FIELDS | degrees)[0].grid.metres

"""Each step finds and removes a flaw that was put in, and `auto` leaves sound gathers alone."""

import numpy as np
import pytest
from scipy.ndimage import gaussian_filter
from support.gathers import (
    ANGLES,
    SHAPE,
    STACKS,
    applied,
    beds,
    condition,
    error,
    event,
    noise,
    only,
)

from rockcube.conditioning.balance import measure_gain
from rockcube.conditioning.evidence import judge_gain
from rockcube.conditioning.powers import Powers
from rockcube.demo.realistic.field import RealisticField
from rockcube.messages import DataWarning
from rockcube.physics.wavelets import rotate_phase
from rockcube.survey.axis import Axis

TIMES = np.arange(20, 560, 37)
ROW, COLUMN = np.indices(SHAPE)
DIP = 0.8 * COLUMN + 0.5 * ROW - 15


@pytest.mark.parametrize("angles", [ANGLES, STACKS, STACKS[[0, 3]]], ids=len)
def test_moveout_of_more_than_a_period_is_removed_without_skipping_a_cycle(angles):
    moveout = 42 * np.cos(COLUMN / 11)
    flat, bent = (beds(TIMES, DIP, moveout=m, angles=angles) for m in (0, moveout))
    found, analysis = condition(bent + noise(bent, 0.05), angles=angles)
    assert "flatten" in applied(analysis)
    assert error(bent, flat) > 0.6
    assert error(found, flat) < 0.25
    assert analysis.findings["flatten"].size == pytest.approx(np.sqrt(np.mean(moveout**2)), rel=0.1)


def test_depth_is_conditioned_like_time():
    bent = beds(TIMES, DIP, moveout=20)
    in_time, analysis = condition(bent)
    in_depth, in_metres = condition(bent, axis=Axis("depth", 2000.0, 5.0, bent.shape[-1]))
    assert error(in_depth, in_time) < 0.01
    finding = in_metres.findings["flatten"]
    assert (finding.size, finding.unit) == (pytest.approx(25, rel=0.05), "m")
    assert analysis.findings["flatten"].unit == "ms"


def test_a_stack_of_another_gain_or_polarity_is_conditioned_alike():
    bent, gains = (
        beds(TIMES, DIP, moveout=15, angles=STACKS),
        np.float32([1, 900, -0.2, 3])[:, None],
    )
    plain, scaled = (condition(values, angles=STACKS)[0] for values in (bent, bent * gains))
    assert error(scaled / gains, plain) < 1e-3


def test_multiples_are_removed():
    primaries = beds(TIMES, DIP)
    multiples = sum(
        0.5 * beds(TIMES[k::3], -DIP, seed=k + 1, moveout=80 + 30 * k) for k in range(3)
    )
    found, analysis = condition(primaries + multiples + noise(primaries, 0.02))
    assert "demultiple" in applied(analysis)
    assert error(found, primaries) < 0.4 * error(primaries + multiples, primaries)


def test_stacks_cannot_be_demultipled_and_the_user_is_told():
    stacks = beds(TIMES, DIP, angles=STACKS)
    with pytest.warns(DataWarning, match="fewer than 8 angles"):
        _, analysis = condition(stacks, only("demultiple"), angles=STACKS)
    assert analysis.applied is None


def test_stretch_and_a_turn_of_phase_are_undone():
    true = beds(TIMES, DIP, angles=STACKS)
    stretch = np.cos(np.radians(STACKS[0])) / np.cos(np.radians(STACKS))[:, None]
    spoilt = beds(TIMES, DIP, angles=STACKS, stretch=stretch)
    for k in range(4):
        spoilt[:, :, k] = rotate_phase(spoilt[:, :, k], 12.0 * k)
    found, analysis = condition(spoilt + noise(true, 0.01), angles=STACKS)
    assert "match" in applied(analysis)
    assert error(found[:, :, 3], true[:, :, 3]) < 0.3 * error(spoilt[:, :, 3], true[:, :, 3])


def test_high_frequencies_that_fade_down_the_window_are_evened_out():
    times, signs = np.arange(40, 560, 70), np.resize([1, 1, -1], 8)
    fading = sum(event(t + DIP, s, peak=36 - t / 35) for t, s in zip(times, signs, strict=True))
    found, analysis = condition(fading + noise(fading, 0.01))
    assert "fade" in analysis.findings["match"].reason

    def change(values):
        top, base = (np.std(np.diff(part)) / np.std(part) for part in np.split(values, 2, axis=-1))
        return abs(np.log(top / base))

    assert change(found) < 0.4 * change(fading)


def test_a_gain_shadow_is_lifted():
    true, gain = beds(TIMES, DIP), 1 - 0.5 * np.exp(-(((COLUMN - 20) / 6) ** 2))
    shadowed = true * gain[..., None, None].astype(np.float32)
    reservoir = np.array([220 + DIP, 340 + DIP])
    found, analysis = condition(shadowed, reservoir=reservoir)
    assert applied(analysis) == {"balance"}
    assert "outside the horizons" in analysis.findings["balance"].reason
    before, after = (
        np.log(v.std(axis=(0, 2, 3)) / true.std(axis=(0, 2, 3))) for v in (shadowed, found)
    )
    assert after.std() < 0.3 * before.std()


@pytest.mark.parametrize(("scatter", "believed"), [(0.1, True), (0.9, False)])
def test_a_change_of_gain_must_stand_out_from_those_of_single_beds(scatter, believed):
    white = np.random.default_rng(0).standard_normal((30, 30, 40))
    own = gaussian_filter(white, (4, 4, 0), mode="wrap")
    own -= np.median(own, axis=-1, keepdims=True)
    shadow = -0.35 * np.exp(-(((np.arange(30) - 15) / 4) ** 2))[:, None]
    signal = np.exp(2 * (shadow + scatter * own / own.std()))
    gain = measure_gain(signal, None, None)
    assert gain.error == pytest.approx(scatter / np.sqrt(40), rel=0.2)
    assert gain.size > 0.25
    assert judge_gain(gain, Powers(None, signal, None, None)).applied == believed


def test_noise_is_measured_and_halved_along_steep_beds():
    true = beds(TIMES, 5.0 * COLUMN - 80, angles=STACKS)
    noisy = true + noise(true, 0.8 * true.std())
    found, analysis = condition(noisy, angles=STACKS)
    assert applied(analysis) == {"denoise"}
    assert analysis.findings["denoise"].size == pytest.approx(80 / np.sqrt(4), rel=0.2)
    assert error(found, true) < 0.5 * error(noisy, true)


@pytest.mark.parametrize("shared", [False, True], ids=["random", "shared by neighbours"])
def test_a_noisy_patch_is_trusted_less(shared):
    true = beds(TIMES, DIP, angles=STACKS)
    level = np.where(COLUMN > 21, 3, 0.1)[..., None, None].astype(np.float32) * true.std()
    noisy = true + noise(true[:, :1] if shared else true, level) + noise(true, 0.02, seed=1)
    found, _ = condition(noisy, only("denoise"), angles=STACKS)
    quiet, patch = (np.sum(found[:, c] * true[:, c]) / np.sum(true[:, c] ** 2) for c in (5, 28))
    assert quiet == pytest.approx(1, abs=0.03)
    assert patch < 0.7


@pytest.mark.parametrize(("seed", "kind"), [(11, "stacks"), (13, "stacks"), (18, "angles")])
def test_auto_leaves_a_sound_field_alone(seed, kind):
    field = RealisticField(seed, (12, 32, 128), kind=kind)
    found, analysis = condition(field.seismic, angles=field.recording.channels)
    assert analysis.applied is None
    np.testing.assert_array_equal(found, field.seismic)

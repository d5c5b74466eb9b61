"""Whether a measurement calls for its step, and the words that say so."""

from dataclasses import dataclass, replace

import numpy as np

from rockcube.conditioning.balance import Gain
from rockcube.conditioning.demultiple import FEWEST_ANGLES, Multiples
from rockcube.conditioning.flatten import Moveout
from rockcube.conditioning.match import Mismatch
from rockcube.conditioning.powers import Powers
from rockcube.messages import warn
from rockcube.survey.axis import Axis

# Each limit lies above what geology alone gave on generated fields without that flaw.
LEAST_COHERENCE_GAIN = 0.015
GAIN_PER_PERIOD = 0.1  # a large moveout that gains little is a skipped cycle
LEAST_MULTIPLES, LEAST_ASYMMETRY = 0.1, 1.5
LEAST_TILT, LEAST_PHASE = 0.75, 35.0
LEAST_GAIN_CHANGE = 1.0  # over the square root of the window's length in periods
SHORTEST_WINDOW = 10  # periods, in which the rocks' changes can average out
LEAST_NOISE = 0.18
_USUAL_LOSS = 1.5  # the spread of the loss of bandwidth over a window, among surveys


@dataclass(frozen=True)
class Finding:
    applied: bool
    reason: str
    size: float | None = None
    """None where the step is not possible, or was not measured."""
    unit: str = ""

    def overruled(self, step: str, switch: bool | str) -> "Finding":
        """With the user's choice in place of the evidence's."""
        if switch == "auto" or switch == self.applied:
            return self
        if self.size is None:
            warn(f"conditioning.{step}", f"it is not applied, because {self.reason}")
            return self
        chosen = "asks for it" if switch else "turns it off"
        return replace(
            self, applied=bool(switch), reason=f"the configuration {chosen}; {self.reason}"
        )


TURNED_OFF = Finding(False, "the configuration turns it off")
ONE_ANGLE = Finding(False, "there is only one angle")


def judge_moveout(found: Moveout | None, axis: Axis) -> Finding:
    if found is None:
        return ONE_ANGLE
    size = found.size * axis.interval
    needed = found.gain > max(LEAST_COHERENCE_GAIN, GAIN_PER_PERIOD * found.size / found.period)
    reason = (
        f"the farthest angle is out by {size:.1f} {axis.unit} RMS, and flattening makes the "
        f"gathers {found.gain:.0%} more coherent"
        if needed
        else "flattening does not make the gathers more coherent"
    )
    return Finding(needed, reason, size, axis.unit)


def judge_multiples(found: Multiples | None, axis: Axis) -> Finding:
    if found is None:
        return Finding(False, f"fewer than {FEWEST_ANGLES} angles cannot tell a multiple from AVO")
    needed = found.size > LEAST_MULTIPLES and found.asymmetry > LEAST_ASYMMETRY
    reason = (
        f"events that curve down by about {found.delay * axis.interval:.0f} {axis.unit} have "
        f"{found.size:.0%} of the gathers' amplitude"
        if needed
        else "little more energy curves down than up"
    )
    return Finding(needed, reason, 100 * found.size, "%")


def angles_differ(found: Mismatch) -> bool:
    return bool(np.ptp(found.tilts) > LEAST_TILT or np.ptp(np.degrees(found.phases)) > LEAST_PHASE)


def believed_loss(found: Mismatch, forced: bool = False) -> float:
    """The beds colour each window too, so only a clear loss counts, and less than in full."""
    if not found.loss < (0 if forced else -3 * found.loss_error):
        return 0.0
    return found.loss * _USUAL_LOSS**2 / (_USUAL_LOSS**2 + found.loss_error**2)


def judge_mismatch(found: Mismatch) -> Finding:
    change, phase = 100 * (found.bandwidth - 1), np.degrees(found.phases[-1])
    reasons = []
    if angles_differ(found):
        reasons.append(
            f"the farthest angle differs from the nearest by {change:+.0f}% in frequency and by "
            f"{phase:+.0f}° in phase"
        )
    if believed_loss(found):
        reasons.append("the high frequencies fade down the window")
    alike = "phase and bandwidth differ no more than the rocks explain"
    return Finding(bool(reasons), "; ".join(reasons) or alike, abs(change), "%")


def judge_gain(found: Gain, powers: Powers) -> Finding:
    if powers.live.sum() < 4:
        return Finding(False, "there are too few traces to compare")
    size, periods = float(100 * np.expm1(found.size)), powers.signal.shape[-1]
    if periods < SHORTEST_WINDOW:
        return Finding(False, "the window is too short to tell gain from rock", size, "%")
    needed = bool(found.size > max(LEAST_GAIN_CHANGE / np.sqrt(periods), 0.12, 3 * found.error))
    where = "outside the horizons" if found.outside else "down the whole window"
    reason = (
        f"the amplitude {where} changes by {size:.0f}% across the survey"
        if needed
        else f"the amplitude {where} changes no more than the rocks explain"
    )
    return Finding(needed, reason, size, "%")


def judge_noise(powers: Powers) -> Finding:
    if not powers.noise.any():
        return Finding(False, "no noise can be measured between neighbouring traces")
    usual, worst = np.quantile(powers.noise_ratio[powers.live], [0.5, 0.95])
    reason = f"the stack's noise is {usual:.0%} of its signal, and {worst:.0%} in the worst parts"
    needed = bool(worst > LEAST_NOISE)
    return Finding(
        needed, reason if needed else f"{reason}, which is little", 100 * float(usual), "%"
    )

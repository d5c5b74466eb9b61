"""From a log's own sampling to the seismic samples."""

from collections.abc import Mapping

import numpy as np

from rockcube.quantities import ELASTIC, Array

_LEAST_COVER = 0.5  # of a seismic sample, for it to count as logged
_GAP = 5  # usual steps of a log


def upscale(
    level: Array, curves: Mapping[str, Array], centres: Array, interval: float
) -> dict[str, Array]:
    """Average logs over seismic samples of thickness `interval`, centred on `centres`.

    `level` is each log sample's time or depth. Vp and Vs are Backus averages where density is
    logged with them; any other curve is a plain mean. Samples that are less than half covered
    are NaN. Logs that already lie on the seismic samples come back as they are.

    `centres` may be (grids, samples), for several samplings at once.
    """
    velocities = ("vp", "vs") if all(name in curves for name in ELASTIC) else ()
    with np.errstate(divide="ignore"):
        compliances = [1 / (curves["density"] * curves[name] ** 2) for name in velocities]
    order = np.argsort(level, kind="stable")
    logs = np.array([*curves.values(), *compliances], float).reshape(-1, len(level))[:, order]
    known = np.isfinite(logs)
    edges = np.concatenate([centres, centres[..., -1:] + interval], axis=-1) - interval / 2
    cover, total = _integrate(*_extents(level[order]), [known, np.where(known, logs, 0)], edges)
    logged = cover >= _LEAST_COVER * interval * (1 - 1e-9)
    means = np.divide(total, cover, out=np.full(total.shape, np.nan), where=logged)
    result = dict(zip(curves, means, strict=False))
    for name, compliance in zip(velocities, means[len(curves) :], strict=True):
        backus = np.sqrt(1 / (compliance * result["density"]))
        result[name] = np.where(np.isfinite(backus), backus, result[name])
    return result


def _extents(level: Array) -> tuple[Array, Array]:
    """The top and base that each sample stands for; none stretches across a gap in the log."""
    steps = np.diff(level)
    if not len(steps):
        return level, level
    typical = np.median(steps)
    if len(long := np.flatnonzero(steps > _GAP * typical)):
        nearby = np.pad(steps, 2, mode="reflect")[long[:, None] + np.arange(5)]
        usual = np.maximum(np.median(nearby, axis=1), typical)
        steps[long] = np.where(steps[long] > _GAP * usual, usual, steps[long])
    half = steps / 2
    return level - np.append(half[0], half), level + np.append(half, half[-1])


def _integrate(tops: Array, bases: Array, logs: list[Array], edges: Array) -> list[Array]:
    """The integral of blocky logs, each (curves, samples), between neighbouring `edges`."""
    sample = (np.searchsorted(tops, edges, side="right") - 1).clip(min=0)
    thickness = bases - tops
    beyond = (bases[sample] - edges).clip(0, thickness[sample])  # of the sample that an edge is in
    return [
        np.diff(np.cumsum(own * thickness, axis=1)[:, sample] - own[:, sample] * beyond)
        for own in logs
    ]

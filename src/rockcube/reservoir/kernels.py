"""The compiled loop that slides a perceptron down traces.

It takes a few samples through all the layers while they are in the processor's nearest cache.
"""

import numpy as np

from rockcube.physics.compiled import compiled
from rockcube.quantities import Array

_TILE = 256  # samples
_OPTIONS = {"fastmath": {"contract", "nsz"}}  # sums keep their order, wherever a sample lies


@compiled(inline="always", **_OPTIONS)
def _apply_layer(weights: Array, biases: Array, x: Array, y: Array, floor: float) -> None:
    """y = max(weights @ x + biases, floor), by blocks of four outputs and four inputs."""
    # Unsigned indices spare the check for negative ones, which would stop the vectorising.
    one, two, three, w = np.uint64(1), np.uint64(2), np.uint64(3), weights
    for row in range(0, len(weights), 4):
        a = np.uint64(row)
        b, c, d = a + one, a + two, a + three
        for unit in (a, b, c, d):
            bias = biases[unit]
            for s in range(_TILE):
                y[unit, s] = bias
        for column in range(0, weights.shape[1], 4):
            i = np.uint64(column)
            j, k, m = i + one, i + two, i + three
            ai, aj, ak, am = w[a, i], w[a, j], w[a, k], w[a, m]
            bi, bj, bk, bm = w[b, i], w[b, j], w[b, k], w[b, m]
            ci, cj, ck, cm = w[c, i], w[c, j], w[c, k], w[c, m]
            di, dj, dk, dm = w[d, i], w[d, j], w[d, k], w[d, m]
            for s in range(_TILE):
                xi, xj, xk, xm = x[i, s], x[j, s], x[k, s], x[m, s]
                y[a, s] = y[a, s] + ai * xi + aj * xj + ak * xk + am * xm
                y[b, s] = y[b, s] + bi * xi + bj * xj + bk * xk + bm * xm
                y[c, s] = y[c, s] + ci * xi + cj * xj + ck * xk + cm * xm
                y[d, s] = y[d, s] + di * xi + dj * xj + dk * xk + dm * xm
        for unit in (a, b, c, d):
            for s in range(_TILE):
                y[unit, s] = max(y[unit, s], floor)


@compiled(**_OPTIONS)
def slide_layers(
    weights: tuple[Array, ...], biases: tuple[Array, ...], curves: Array, taps: Array, result: Array
) -> None:
    """Fill `result`, (outputs, traces, samples); see `Perceptron.slide`.

    Every layer's numbers of inputs and outputs are multiples of four.
    """
    outputs, traces, samples = result.shape
    flat, units = result.reshape(outputs, -1), 0
    for matrix in weights:
        units = max(units, matrix.shape[0], matrix.shape[1])
    room = np.zeros(3 * units * _TILE + 16, np.float32)
    start = 16 - room.ctypes.data // 4 % 16  # so that no vector lies across two cache lines
    tiles = room[int(start) :][: 3 * units * _TILE].reshape(3, units, _TILE)
    for first in range(0, traces * samples, _TILE):
        count, done = min(_TILE, traces * samples - first), 0
        while done < count:
            trace, sample = divmod(first + done, samples)
            run = min(samples - sample, count - done)
            for k in range(len(taps)):
                source = curves[taps[k, 0], trace, taps[k, 1] + sample :]
                target = tiles[2, k, done:]
                for s in range(run):
                    target[s] = source[s]
            done += run
        values = tiles[2]
        for layer in range(len(weights)):
            floor = np.float32(0 if layer + 1 < len(weights) else -np.inf)
            _apply_layer(weights[layer], biases[layer], values, tiles[layer % 2], floor)
            values = tiles[layer % 2]
        for k in range(outputs):
            target = flat[k, first:]
            for s in range(count):
                target[s] = values[k, s]

"""A small dense network in NumPy, which trains in a second and needs no PyTorch."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from rockcube.quantities import Array

_HIDDEN = (64, 48)
_BATCH, _RATE, _DECAY = 256, 6e-3, 0.05
_FEWEST_TO_COMPILE = 8_000  # samples in a call; with fewer, numba is not worth loading


@dataclass(frozen=True)
class Windows:
    """A network's inputs at each sample of some traces: the values of curves at fixed lags."""

    curves: Array
    """float32 (curves, traces, samples and a margin above and below them)."""
    taps: Array
    """(features, 2): each one's curve, and where along it the first sample's value is."""
    samples: int

    def features(self) -> Array:
        """(features, traces × samples)."""
        parts = [self.curves[curve, :, start : start + self.samples] for curve, start in self.taps]
        return np.reshape(parts, (len(parts), -1))


@dataclass(frozen=True)
class Perceptron:
    weights: list[Array]
    """Each layer's (outputs, inputs), then each layer's (outputs, 1) of biases."""

    def __call__(self, inputs: Array) -> Array:
        """From (features, examples) to (outputs, examples)."""
        return self.activations(inputs)[-1]

    def slide(self, windows: Windows) -> Array:
        """(outputs, traces, samples), at every sample of the `windows`."""
        shape = len(self.weights[-1]), windows.curves.shape[1], windows.samples
        if shape[1] * shape[2] < _FEWEST_TO_COMPILE:
            return self(windows.features()).reshape(shape)
        from rockcube.reservoir.kernels import slide_layers

        slide_layers(*self._by_fours, windows.curves, windows.taps, found := np.empty(shape, "f4"))
        return found

    @cached_property
    def _by_fours(self) -> tuple[tuple[Array, ...], tuple[Array, ...]]:
        """The weights and the biases, with idle units that fill the compiled loop's blocks."""
        padded = [np.pad(w, [(0, -size % 4) for size in w.shape]) for w in self.weights]
        layers = len(padded) // 2
        return tuple(padded[:layers]), tuple(bias[:, 0].copy() for bias in padded[layers:])

    def activations(self, inputs: Array) -> list[Array]:
        found, layers = [inputs], len(self.weights) // 2
        for number in range(layers):
            values = self.weights[number] @ found[-1]
            values += self.weights[layers + number]
            found.append(values if number == layers - 1 else values.clip(0, np.inf, out=values))
        return found


def train_perceptron(
    inputs: Array, outputs: int, slope: Callable[[Array, Array], Array], steps: int, seed: int = 0
) -> Perceptron:
    """By Adam, with a rate that falls to nothing. `inputs` is (features, examples).

    `slope` gives the loss's derivative by the outputs, from those and their examples' numbers.
    """
    rng = np.random.default_rng(seed)
    sizes = list(pairwise([len(inputs), *_HIDDEN, outputs]))
    shapes = [(after, before) for before, after in sizes] + [(after, 1) for _, after in sizes]
    ends = np.cumsum([rows * columns for rows, columns in shapes])
    flat, gradient, mean, square = np.zeros((4, ends[-1]), np.float32)
    weights, parts = (
        [
            part.reshape(shape)
            for part, shape in zip(np.split(whole, ends[:-1]), shapes, strict=True)
        ]
        for whole in (flat, gradient)
    )
    for matrix, gain in zip(weights, [1.4] * len(_HIDDEN) + [0.1], strict=False):
        matrix[:] = rng.normal(size=matrix.shape) * gain / np.sqrt(matrix.shape[1])
    network, by_example = Perceptron(weights), np.ascontiguousarray(inputs.T)
    ones = np.ones((_BATCH, 1), np.float32)
    for step, batch in enumerate(rng.integers(len(by_example), size=(steps, _BATCH)), 1):
        values = network.activations(by_example.take(batch, axis=0).T)
        back = slope(values[-1], batch) / np.float32(_BATCH)
        for layer in reversed(range(len(sizes))):
            np.matmul(back, values[layer].T, out=parts[layer])
            np.matmul(back, ones, out=parts[len(sizes) + layer])
            if layer:
                back = weights[layer].T @ back
                back *= values[layer] > 0
        mean += 0.1 * (gradient - mean)
        square += 0.01 * (gradient**2 + 1e-20 - square)
        rate = _RATE * min(step / 100, 1) * (1 - step / (steps + 1))
        flat -= rate * (mean / np.sqrt(square / (1 - 0.99**step)) + _DECAY * flat)
    return Perceptron([matrix.copy() for matrix in weights])

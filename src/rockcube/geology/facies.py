"""Facies: classes that are boxes in porosity, vshale and sw, and their probabilities."""

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from rockcube.quantities import PETROPHYSICAL, Array

_LOGISTIC_DECILE = np.float32(np.log(9))  # where a logistic distribution reaches 90%


@dataclass(frozen=True)
class Classes:
    """A sample is in the first class whose box holds it, or else in the last."""

    names: list[str]
    boxes: Array
    """(classes, properties, 2): lowest and highest values."""
    pay: Array

    @classmethod
    def of(cls, classes: Sequence[Mapping[str, Any]]) -> "Classes":
        """From the `facies.classes` of the configuration, as plain values."""
        boxes = np.array([[item[name] for name in PETROPHYSICAL] for item in classes], float)
        return cls(
            [item["name"] for item in classes], boxes, np.array([item["pay"] for item in classes])
        )

    @property
    def properties(self) -> list[str]:
        """Those that tell the classes apart."""
        bounded = (self.boxes[:-1] != [0, 1]).any(axis=(0, 2))
        return list(itertools.compress(PETROPHYSICAL, bounded)) or list(PETROPHYSICAL)

    def classify(self, properties: Array) -> Array:
        """The class of each sample of (properties, ...)."""
        result = np.full(properties.shape[1:], len(self.names) - 1, np.int8)
        for number in reversed(range(len(self.names) - 1)):
            inside = np.ones(result.shape, bool)
            for values, (low, high) in zip(properties, self.boxes[number], strict=True):
                inside &= (low <= values) & (values <= high) if low > 0 or high < 1 else True
            result[inside] = number
        return result

    def probabilities(self, estimates: Array, lows: Array, highs: Array) -> Array:
        """(classes, ...), from each property's estimate, q10 and q90, all (properties, ...).

        Each property is taken to be logistic on either side of its estimate, and independent.
        """
        shares, middles = [], []
        for index, limits in enumerate(self.boxes[:-1].swapaxes(0, 1)):
            edges = np.unique(np.append(limits.clip(0, 1), [0, 1]))
            below = [
                _share_below(cut, estimates[index], lows[index], highs[index])
                for cut in edges[1:-1].tolist()
            ]
            cumulative: list[Any] = [0, *below, 1]
            shares.append([upper - lower for lower, upper in itertools.pairwise(cumulative)])
            middles.append((edges[1:] + edges[:-1]) / 2)
        class_at = self.classify(np.array(np.meshgrid(*middles, indexing="ij")))
        result = np.zeros((len(self.names), *estimates.shape[1:]), np.float32) + 0 * estimates[0]
        for (i, j, k), number in np.ndenumerate(class_at):
            result[number] += shares[0][i] * shares[1][j] * shares[2][k]
        return result

    def variables(self) -> dict[str, dict[str, Any]]:
        """The result variables and their attributes: `facies`, then each class's probability."""
        legend = {"flag_values": list(range(len(self.names))), "class_names": self.names}
        return {"facies": legend | {"long_name": "most probable class"}} | {
            f"facies_probability_{number}": {
                "long_name": f"probability of {name}",
                "units": "fraction",
            }
            for number, name in enumerate(self.names)
        }


def likeliest(probabilities: Array) -> Array:
    """The number of the first likeliest class, from (classes, ...); NaN where they are."""
    facies, best = 0 * probabilities[0], probabilities[0]
    for number, probability in enumerate(probabilities[1:], 1):  # argmax is slow along this axis
        facies += (probability > best) * (number - facies)
        best = np.maximum(best, probability)
    return facies


def _share_below(cut: float, estimate: Array, low: Array, high: Array) -> Array:
    distance = cut - estimate
    width = np.maximum(np.where(distance > 0, high - estimate, estimate - low), 1e-6)
    return 0.5 + 0.5 * np.tanh(_LOGISTIC_DECILE / 2 * distance / width)

"""Axes and colour scales: their limits, their ticks and their labels."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from rockcube.quantities import UNITS, Array
from rockcube.report.colours import Shades

_WORDS = {
    "vshale": "shale volume",
    "sw": "water saturation",
    "vp": "Vp",
    "vs": "Vs",
    "p_impedance": "P impedance",
    "s_impedance": "S impedance",
}
_MOST_VALUES = 20_000  # of each array, in finding a colour scale's limits


def in_words(name: str) -> str:
    return _WORDS.get(name, name.replace("_", " "))


def with_unit(name: str) -> str:
    return f"{in_words(name)} ({UNITS[name]})" if name in UNITS else in_words(name)


def number(value: float | None, form: str = ".2f") -> str:
    """A table's cell: a dash for what is unknown, and a true minus sign."""
    if value is None or not math.isfinite(value):
        return "–"
    text = format(value, f"+z{form[1:]}" if form.startswith("+") else f"z{form}")
    return text.replace("-", "−")


@dataclass(frozen=True)
class Scale:
    """An axis from `start`, at the left or the bottom, to `end`."""

    label: str
    start: float
    end: float
    log: bool = False
    whole: bool = False
    """Whether ticks fall only on whole numbers."""

    @classmethod
    def around(cls, label: str, *arrays: Any, log: bool = False, whole: bool = False) -> "Scale":
        """Holds every finite value of the arrays, with a margin."""
        values = _finite(arrays)
        values = np.log10(values[values > 0]) if log else values
        low, high = (float(values.min()), float(values.max())) if values.size else (0.0, 1.0)
        margin = max(0.05 * (high - low), 1e-4 * abs(high)) if high > low else 0.05 * abs(high)
        low, high = low - (margin or 0.05), high + (margin or 0.05)
        return cls(label, *((10**low, 10**high) if log else (low, high)), log, whole)

    @classmethod
    def usual(cls, label: str, *arrays: Any) -> "Scale":
        """Holds all but the spikes among the arrays' values."""
        values = _finite(arrays)
        return cls.around(label, np.quantile(values, [0.002, 0.998]) if values.size else [])

    @classmethod
    def cells(cls, label: str, centres: Any, whole: bool = False) -> "Scale":
        """From edge to edge of evenly spaced cells."""
        first, last = float(centres[0]), float(centres[-1])
        half = (last - first) / (2 * len(centres) - 2) if len(centres) > 1 else 0.5
        return cls(label, first - half, last + half, whole=whole)

    def flipped(self) -> "Scale":
        return replace(self, start=self.end, end=self.start)

    def place(self, values: Any) -> Array:
        """0 at the start and 1 at the end."""
        values, ends = np.asarray(values, float), np.array([self.start, self.end])
        if self.log:
            values, ends = np.log10(np.where(values > 0, values, np.nan)), np.log10(ends)
        return (values - ends[0]) / (ends[1] - ends[0])

    def ticks(self, most: int = 6) -> list[tuple[float, str]]:
        """The place and the text of each tick; an axis without a label has none."""
        low, high = sorted((self.start, self.end))
        if not self.label:
            return []
        if self.log and high > 100 * low:
            powers = _round_values(math.log10(low), math.log10(high), most, whole=True)
            values, texts = [10**p for p in powers], [_power_of_ten(p) for p in powers]
        else:
            values = _round_values(low, high, most, self.whole)
            texts = [number(value, ".8g") for value in values]
        return list(zip(self.place(values).round(4).tolist(), texts, strict=True))


def downwards(domain: str, levels: Array) -> Scale:
    """Time or depth, with the first sample at the top."""
    return Scale.cells(with_unit(domain), levels).flipped()


def shades(label: str, arrays: Iterable[Array], name: str = "values") -> Shades:
    """One colour scale for all the arrays, which leaves out their rarest extremes.

    The "spread" map starts at zero, and the "signed" one has zero in the middle.
    """
    values = _finite(a.ravel()[:: a.size // _MOST_VALUES * 2 + 1] for a in arrays)
    low, high = np.quantile(values, [0.002, 0.998]).tolist() if values.size else (0.0, 1.0)
    if name != "values":
        high = max(-low, high) or float(np.abs(values).max()) or 1.0
        return Shades(label, -high if name == "signed" else 0.0, high, name)
    room = 0.0 if high - low > 1e-3 * abs(high) else 0.05 * abs(high) or 0.05
    return Shades(label, low - room, high + room)


def evenly(size: int, most: int) -> Array:
    """The middle index of each of at most `most` equal parts of range(size)."""
    count = min(size, most)
    return ((np.arange(count) + 0.5) * size / max(count, 1)).astype(int)


def _finite(arrays: Iterable[Any]) -> Array:
    values = np.concatenate([[], *(np.ravel(array) for array in arrays)])
    return values[np.isfinite(values)]


def _round_values(low: float, high: float, most: int, whole: bool) -> list[float]:
    unit = 10 ** math.floor(math.log10((high - low) / most))
    step = next(unit * k for k in (1, 2, 5, 10, 20) if (high - low) / (unit * k) < most)
    step = max(step, 1) if whole else step
    multiples = range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)
    return [step * multiple for multiple in multiples]


def _power_of_ten(power: float) -> str:
    return "10" + f"{power:z.0f}".translate(str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"))

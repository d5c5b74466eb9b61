"""Headers and traces of a SEG-Y file, read in bulk."""

import dataclasses
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

import numpy as np

from rockcube.formats.segy.layout import (
    TEXT_BYTES,
    TRACE_HEADER_BYTES,
    Layout,
    decode_text,
    read_layout,
)
from rockcube.formats.segy.samples import FORMATS, IBM, IEEE, decode, likelier_float_format
from rockcube.messages import InputError, warn
from rockcube.quantities import Array

TWO_BYTE_FIELDS = frozenset(
    [*range(29, 37, 2), 69, 71, *range(89, 181, 2), 201, 203, *range(209, 219, 2), 223, 229, 231]
)
_GOLDEN = 0.6180339887
_BLOCK_BYTES = 1 << 21  # small enough to stay in the processor's cache


@dataclass(frozen=True)
class Headers:
    """Trace headers: `raw` is (traces, 240) uint8. Bytes count from 1, as in the standard."""

    raw: Array
    order: str

    def __len__(self) -> int:
        return len(self.raw)

    def field(self, byte: int, width: int | None = None) -> Array:
        """The integer at `byte`: by default two bytes wide where the standard says so, or four."""
        width = width or (2 if byte in TWO_BYTE_FIELDS else 4)
        width = 2 if byte > TRACE_HEADER_BYTES - 3 else width
        return (
            self.raw[:, byte - 1 : byte - 1 + width].view(f"{self.order}i{width}")[:, 0].astype(int)
        )

    def width(self, byte: int) -> int:
        """The width of a line number or angle at `byte`, which need not be the standard's."""
        short, long = self.field(byte, 2), self.field(byte, 4)
        if byte in TWO_BYTE_FIELDS or byte % 4 == 3:
            is_long = np.ptp(long) or (byte % 4 == 1 and np.any(long % 65536))
            return 4 if is_long and np.isin(short, (0, -1)).all() else 2
        return 2 if long.any() and not np.any(long % 65536) else 4

    def scaled(self, byte: int, scalar_byte: int, width: int | None = None) -> Array:
        """A field under the standard's kind of scalar: negative divides, positive multiplies."""
        values, scalar = self.field(byte, width), self.field(scalar_byte)
        return values * np.maximum(scalar, 1) / np.maximum(-scalar, 1)

    def delay(self) -> Array:
        """The time (ms) or depth (m) of each trace's first sample."""
        # Before revision 1 the scalar's bytes were free for any use.
        valid = np.isin(np.abs(self.field(215)[self.alive()]), (0, 1, 10, 100, 1000, 10000)).all()
        return self.scaled(109, 215) if valid else self.field(109).astype(float)

    def alive(self) -> Array:
        """False for traces that their identification code marks dead or dummy."""
        code = self.field(29)
        return (code != 2) & (code != 3)


@dataclass(frozen=True)
class SegyFile:
    path: Path
    layout: Layout

    def text(self) -> str:
        with self.path.open("rb") as file:
            text = decode_text(file.read(TEXT_BYTES))
        text = "".join(c if c.isprintable() else " " for c in text)
        return "\n".join(text[start : start + 80].rstrip() for start in range(0, TEXT_BYTES, 80))

    def headers(self, traces: Array | None = None) -> Headers:
        """The headers of the given trace numbers, counted from 0; by default, of all."""
        traces = np.arange(self.layout.traces) if traces is None else traces
        raw = np.empty((len(traces), TRACE_HEADER_BYTES), np.uint8)
        for places, block in self._blocks(traces):
            raw[places] = block[:, :TRACE_HEADER_BYTES]
        return Headers(raw, self.layout.order)

    def traces(self, traces: Array, samples: range | None = None, centred: bool = False) -> Array:
        """The given trace numbers as float32, (traces, samples); for `centred` see `decode`."""
        layout = self.layout
        samples = range(layout.samples) if samples is None else samples
        width = (layout.trace_bytes - layout.header_bytes) // layout.samples
        span = slice(*(layout.header_bytes + width * n for n in (samples.start, samples.stop)))
        values = np.empty((len(traces), len(samples)), np.float32)
        for places, block in self._blocks(traces):
            values[places] = decode(block[:, span], layout.format, layout.order, centred)
        return values

    def sampled_traces(self, count: int, runs: int = 16) -> Array:
        """At most `count` trace numbers, in `runs` of neighbours spread through the file."""
        if self.layout.traces <= count:
            return np.arange(self.layout.traces)
        length = max(count // runs, 1)
        # Evenly spaced runs could all fall on the same few crosslines or angles.
        places = np.arange(runs) + np.arange(runs) ** 2 * _GOLDEN % 1
        starts = (places / places[-1] * (self.layout.traces - length)).astype(int)
        return np.unique(starts[:, None] + np.arange(length))

    def _blocks(self, traces: Array) -> Iterator[tuple[Array | slice, Array]]:
        """Raw traces in the file's order, each block with its places among `traces`."""
        size = self.layout.trace_bytes
        in_order = bool(np.all(np.diff(traces) >= 0))
        order = None if in_order else np.argsort(traces, kind="stable")
        wanted = traces if order is None else traces[order]
        buffer = np.empty((max(min(_BLOCK_BYTES // size, len(wanted)), 1), size), np.uint8)
        with self.path.open("rb", buffering=0) as file:
            for start in range(0, len(wanted), len(buffer)):
                part = wanted[start : start + len(buffer)]
                cuts = [0, *(np.flatnonzero(np.diff(part) != 1) + 1).tolist(), len(part)]
                for first, last in pairwise(cuts):
                    file.seek(self.layout.first_byte + int(part[first]) * size)
                    if file.readinto(buffer[first:last].data) != (last - first) * size:
                        raise InputError(self.path, "it shrank while being read", "run again")
                span = slice(start, start + len(part))
                yield (span if order is None else order[span]), buffer[: len(part)]


def open_segy(path: Path) -> SegyFile:
    """Work out a file's layout, or raise an `InputError` that says why it holds no usable data."""
    segy = SegyFile(path, read_layout(path))
    stated = segy.layout.format
    if stated not in (IBM, IEEE):
        return segy
    sampled = segy.sampled_traces(max(50_000 // segy.layout.samples, 16))
    raw = np.vstack(
        [block[:, segy.layout.header_bytes :].copy() for _, block in segy._blocks(sampled)]
    )
    found = likelier_float_format(raw, stated, segy.layout.order)
    if found != stated:
        warn(path.name, f"its header says {FORMATS[stated][1]}, but it holds {FORMATS[found][1]}")
    return SegyFile(path, dataclasses.replace(segy.layout, format=found))

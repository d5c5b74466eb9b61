"""Headers and traces of a SEG-Y file, read by segyio in the layout that we found."""

import dataclasses
import os
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np

from rockcube.formats.segy.headers import TWO_BYTE_FIELDS, Headers
from rockcube.formats.segy.layout import (
    TEXT_BYTES,
    TRACE_HEADER_BYTES,
    Layout,
    decode_text,
    read_layout,
)
from rockcube.formats.segy.samples import (
    BYTES,
    DOUBLE,
    FORMATS,
    IBM,
    IEEE,
    WORDS,
    decode,
    join_three_bytes,
    likelier_float_format,
    sample_bytes,
)
from rockcube.formats.segy.scaling import Fields, fields_in_use, trace_factors
from rockcube.messages import InputError, warn
from rockcube.quantities import Array

_GOLDEN = 0.6180339887
_BLOCK_BYTES = 1 << 21  # small enough to stay in the processor's cache
_MAPPED_BYTES = 1 << 25  # mapped pages count as memory
_LITTLE_ENDIAN = 256  # segyio's flag

Places = Array | slice


@dataclass(frozen=True)
class SegyFile:
    path: Path
    layout: Layout
    scaling: tuple[str, ...] = ()
    """The header fields that scale each trace's samples."""

    def text(self) -> str:
        with self.path.open("rb") as file:
            text = decode_text(file.read(TEXT_BYTES))
        text = "".join(c if c.isprintable() else " " for c in text)
        return "\n".join(text[start : start + 80].rstrip() for start in range(0, TEXT_BYTES, 80))

    def headers(self, traces: Array | None = None) -> Headers:
        """The headers of the given trace numbers, counted from 0; by default, of all."""
        traces = np.arange(self.layout.traces) if traces is None else traces
        raw = np.empty((len(traces), TRACE_HEADER_BYTES), np.uint8)
        # segyio gives whole headers only one by one, which would hold up every run's first job.
        layout, step = self.layout, max(_MAPPED_BYTES // self.layout.trace_bytes, 1)
        for start in range(0, len(traces), step):
            with self._held() as file:
                shape = layout.traces, layout.trace_bytes
                mapped = np.memmap(file, np.uint8, "r", layout.first_byte, shape)
                raw[start : start + step] = mapped[traces[start : start + step], : raw.shape[1]]
        return Headers(raw, self.layout.order, self.layout.format)

    def traces(self, traces: Array, samples: range | None = None, centred: bool = False) -> Array:
        """The given trace numbers as float32, (traces, samples); for `centred` see `decode`."""
        samples = range(self.layout.samples) if samples is None else samples
        values = np.empty((len(traces), len(samples)), np.float32)
        for places, stored, fields in self._stored(traces, samples, self.layout.format):
            block, factors = (
                decode(stored, self.layout.format, centred),
                trace_factors(fields, self.scaling),
            )
            if (factors != 1).any():
                with np.errstate(over="ignore", invalid="ignore"):
                    block = (block * factors[:, None]).astype(np.float32)
            if isinstance(places, slice) and len(block) == len(traces):
                return block
            values[places] = block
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

    def _stored(
        self, traces: Array, samples: range, code: int
    ) -> Iterator[tuple[Places, Array, Fields]]:
        """Blocks of samples as the numbers that format `code` stores, with places and fields."""
        width = sample_bytes(code)
        read_as, items = (BYTES, 3) if width == 3 else (WORDS if code == IBM else code, 1)
        # To segyio, the further trace headers of revision 2 are the first samples.
        first = ((self.layout.header_bytes - TRACE_HEADER_BYTES) // width + samples.start) * items
        count = len(samples) * items
        for places, numbers, file in self._blocks(traces, read_as, self.layout.order):
            block = np.empty((len(numbers), count), FORMATS[read_as][0])
            cuts = [0, *(np.flatnonzero(np.diff(numbers) != 1) + 1).tolist(), len(numbers)]
            for a, b in pairwise(cuts):
                file.gettr(block[a:b], numbers[a], 1, b - a, first, first + count, 1, count)
            block = join_three_bytes(block, code, self.layout.order) if width == 3 else block
            yield places, block, partial(_standard_field, file, numbers)

    def _blocks(self, traces: Array, code: int, order: str) -> Iterator[tuple[Places, Array, Any]]:
        """Trace numbers in the file's order, with their places among `traces` and the open file."""
        in_order = bool(np.all(np.diff(traces) >= 0))
        sorting = None if in_order else np.argsort(traces, kind="stable")
        step = max(_BLOCK_BYTES // self.layout.trace_bytes, 1)
        for start in range(0, len(traces), step):
            places = slice(start, start + step) if sorting is None else sorting[start:][:step]
            numbers = traces[places]
            with self._opened(code, order) as file:
                # Mapping is faster, but mapped pages count as memory until the file is closed.
                if step / 16 < len(numbers) > (numbers[-1] - numbers[0]) / 4:
                    file.mmap()
                yield places, numbers, file

    @contextmanager
    def _held(self) -> Iterator[BinaryIO]:
        layout = self.layout
        with self.path.open("rb") as file:
            if file.seek(0, os.SEEK_END) < layout.first_byte + layout.traces * layout.trace_bytes:
                raise InputError(self.path, "it shrank while being read", "run again")
            yield file

    @contextmanager
    def _opened(self, code: int, order: str) -> Iterator[Any]:
        """segyio's own file object, told the layout: `segyio.open` would believe the headers."""
        from segyio._segyio import segyiofd

        layout = self.layout
        samples = (layout.trace_bytes - TRACE_HEADER_BYTES) // sample_bytes(code)
        extended = layout.first_byte // TEXT_BYTES - 1
        with self._held() as held:
            # segyio takes only names in UTF-8.
            name = str(self.path) if str(self.path).isprintable() else f"/dev/fd/{held.fileno()}"
            with closing(segyiofd(name, "r", _LITTLE_ENDIAN if order == "<" else 0)) as file:
                yield file.segymake(samples, layout.traces, code, extended)


def _standard_field(file: Any, traces: Array, byte: int) -> Array:
    values = file.field_foreach(np.empty(len(traces), np.intc), traces.astype(np.intc), byte)
    return (values.astype(np.int16) if byte in TWO_BYTE_FIELDS else values).astype(int)


def open_segy(path: Path) -> SegyFile:
    """Work out a file's layout, or raise an `InputError` that says why it holds no usable data."""
    segy = SegyFile(path, read_layout(path))
    stated = segy.layout.format
    sampled = segy.sampled_traces(max(50_000 // segy.layout.samples, 16))
    if stated in (IBM, IEEE):
        blocks = segy._stored(sampled, range(segy.layout.samples), WORDS)
        found = likelier_float_format(np.vstack([words for _, words, _ in blocks]), stated)
        if found != stated:
            warn(
                path.name, f"its header says {FORMATS[stated][1]}, but it holds {FORMATS[found][1]}"
            )
        segy = SegyFile(path, dataclasses.replace(segy.layout, format=found))
    fields, traces = segy.headers(sampled).field, segy.traces(sampled, centred=True)
    integers = stated not in (IBM, IEEE, DOUBLE)
    return dataclasses.replace(segy, scaling=fields_in_use(path, fields, traces, integers))

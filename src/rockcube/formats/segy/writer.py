"""Revision 1 SEG-Y with IEEE floats.

segyio lays out the binary header. The traces follow in whole blocks, because segyio writes them
one by one, which takes some twenty times as long.
"""

import struct
import tempfile
import unicodedata
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path

import numpy as np

from rockcube.formats.files import replacing
from rockcube.formats.segy.headers import TWO_BYTE_FIELDS
from rockcube.formats.segy.layout import TEXT_BYTES, TRACE_HEADER_BYTES
from rockcube.formats.segy.samples import IEEE
from rockcube.messages import InputError
from rockcube.quantities import Array

_LARGEST_STEP = 32767

Fields = Mapping[int, Array | int]
"""Trace header values by byte, counted from 1: one for all traces, or one for each."""


@contextmanager
def writing_segy(
    path: Path,
    start: float,
    interval: float,
    samples: int,
    text: Sequence[str] = (),
    feet: bool = False,
    count: int = 0,
) -> Iterator[Callable[[Array, Fields], None]]:
    """Give a function that appends (traces, samples) values with their header fields.

    `start` and `interval` are in ms, or for depth in m or `feet`. Few programs accept NaN, so
    it is written as zero, and a trace that holds nothing else is marked dead. `count` is the
    number of traces to come, where that is known.
    """
    step = round(interval * 1000)
    exact = None
    if step > _LARGEST_STEP:  # only revision 2 has room for it; older programs read whole units
        exact, step = interval * 1000, round(interval)
        text = [*text[:37], f"Sample interval: {interval:g}; bytes 117 and 3217 hold whole units"]
    if step > _LARGEST_STEP or samples > 65535:
        cause = f"SEG-Y cannot hold {samples} samples at an interval of {interval:g}"
        raise InputError(path, cause, "narrow the window, or resample the survey")
    delay, delay_scalar = _scaled(start)
    common: Fields = {109: delay, 215: delay_scalar, 115: samples, 117: step}
    written = 0
    with replacing(path, count * (TRACE_HEADER_BYTES + 4 * samples)) as sink:
        sink.write(
            _text_header(text, exact is not None) + _binary_header(step, samples, feet, exact)
        )

        def append(traces: Array, fields: Fields) -> None:
            nonlocal written
            block = np.zeros((len(traces), TRACE_HEADER_BYTES + 4 * samples), np.uint8)
            values, missing = block[:, TRACE_HEADER_BYTES:].view(">f4"), np.isnan(traces)
            values[:] = traces
            numbers = written + 1 + np.arange(len(traces))
            own: dict[int, Array | int] = {1: numbers, 5: numbers, 29: 1}
            if missing.any():
                values[missing], own[29] = 0, np.where(missing.all(axis=1), 2, 1)
            for byte, value in {**own, **common, **fields}.items():
                width = 2 if byte in TWO_BYTE_FIELDS else 4
                block[:, byte - 1 : byte - 1 + width].view(f">i{width}")[:, 0] = np.asarray(value)
            sink.write(block)
            written += len(traces)

        yield append


def position_fields(
    inline: Array | int, crossline: Array, x: Array, y: Array
) -> dict[int, Array | int]:
    """Header fields for line numbers and coordinates, the latter to a hundredth if that fits."""
    reach = max(np.abs(x).max(), np.abs(y).max())
    scale = next((scale for scale in (100, 10) if reach * scale < 2**31), 1)
    east, north = np.rint(x * scale).astype(int), np.rint(y * scale).astype(int)
    coordinates = {73: east, 77: north, 181: east, 185: north}
    return {189: inline, 193: crossline, 71: -scale if scale > 1 else 1, 89: 1, **coordinates}


def _scaled(start: float) -> tuple[int, int]:
    """The two-byte delay and scalar that come nearest to `start`."""
    divisors = [divisor for divisor in (1, 10, 100, 1000) if abs(start) * divisor <= 32767]
    if not divisors:
        return round(start / 10), 10
    best = min(divisors, key=lambda d: round(abs(round(start * d) / d - start), 6))
    return round(start * best), -best if best > 1 else 0


def _text_header(text: Sequence[str], revision_2: bool) -> bytes:
    revision = "SEG-Y_REV2.0" if revision_2 else "SEG Y REV1"
    lines = [*text[:38], *[""] * (38 - len(text)), revision, "END TEXTUAL HEADER"]
    cards = (f"C{n:2} {unicodedata.normalize('NFKC', line)}" for n, line in enumerate(lines, 1))
    page = "".join(card[:80].ljust(80) for card in cards)
    return "".join(c if c.isprintable() else " " for c in page).encode("cp037", errors="replace")


def _binary_header(step: int, samples: int, feet: bool, exact: float | None) -> bytes:
    import segyio

    spec = segyio.spec()
    spec.format, spec.samples, spec.tracecount = IEEE, range(samples), 1
    with tempfile.TemporaryDirectory() as folder:
        with segyio.create(path := Path(folder, "headers.sgy"), spec) as file:
            file.bin.update(hdt=step, dto=step, mfeet=1 + feet, rev=2 if exact else 1)
            file.bin.update(trflag=1, ntrpr=0, nart=0)  # of a fixed length, and none auxiliary
        header = bytearray(path.read_bytes())
    struct.pack_into(">d", header, 3272, exact or 0)  # segyio has no name for this field
    return bytes(header[TEXT_BYTES:])

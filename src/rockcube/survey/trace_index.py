"""Where each live trace of a SEG-Y file belongs: a table on disk, read a block at a time."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from rockcube.formats.files import replacing
from rockcube.formats.segy.crooked import could_be_line, is_line
from rockcube.formats.segy.guess import SAMPLED_TRACES, line_span, suggest_headers
from rockcube.formats.segy.reader import SegyFile
from rockcube.messages import InputError, note, warn
from rockcube.quantities import Array
from rockcube.survey import cut_lines
from rockcube.survey.grid import CoverageError

if TYPE_CHECKING:  # most jobs need no Pydantic, and should not pay for importing it
    from rockcube.config.seismic import HeaderBytes

ENTRY = np.dtype(
    [
        ("trace", "<i4"),
        ("inline", "<i4"),
        ("crossline", "<i4"),
        ("angle", "<f4"),  # or offset
        ("delay", "<f4"),
        ("x", "<f8"),
        ("y", "<f8"),
    ]
)
MOST_POSITIONS = 50_000_000
_SPARSEST = 50  # grid positions per trace
_SMALL_GRID = 20_000  # positions: so few cost nothing, however sparse
_BLOCK_TRACES = 1 << 15


@dataclass(frozen=True)
class TraceIndex:
    path: Path
    blocks: Array
    """For each block of entries, their count and their lowest and highest inline: (blocks, 3)."""
    cut: Array | None = None
    """For a line cut from a cube, the `cut_lines.stations` that its entries are numbered by."""

    def entries(self, first: float = -np.inf, last: float = np.inf) -> Iterator[Array]:
        """The entries of inlines `first` to `last`, in blocks, in the order of the file."""
        offsets = np.cumsum(self.blocks[:, 0]) - self.blocks[:, 0]
        for offset, (count, lowest, highest) in zip(offsets, self.blocks, strict=True):
            if lowest <= last and highest >= first:
                block = np.fromfile(self.path, ENTRY, count, offset=offset * ENTRY.itemsize)
                if lowest < first or highest > last:
                    block = block.compress((block["inline"] >= first) & (block["inline"] <= last))
                yield block


def index_traces(
    segy: SegyFile,
    headers: "HeaderBytes",
    path: Path,
    sample: bool = False,
    like: TraceIndex | None = None,
) -> TraceIndex:
    """Write the index of a file to `path`; with `sample`, that of a part of its traces.

    A survey's later files are numbered `like` its first, if that is a line cut from a cube.
    """
    sampled = read_entries(segy, headers, segy.sampled_traces(SAMPLED_TRACES))
    if (line := _cut_line(segy, headers, sampled, like)) is not None:
        entries, cut = line
        with replacing(path) as sink:
            sink.write(entries)
        return TraceIndex(path, np.array([[len(entries), 0, 0]]), cut)
    if len(sampled):
        rows, columns = (line_span(sampled[key].astype(int)) for key in ("inline", "crossline"))
        refuse_sparse_grid(segy, headers, (rows, columns), segy.layout.traces)
    total = segy.layout.traces
    chosen = (
        [segy.sampled_traces(_BLOCK_TRACES, runs=512)]
        if sample
        else (np.arange(n, min(n + _BLOCK_TRACES, total)) for n in range(0, total, _BLOCK_TRACES))
    )
    blocks = []
    with replacing(path) as sink:
        for traces in chosen:
            if len(block := read_entries(segy, headers, traces)):
                sink.write(block)
                blocks.append((len(block), block["inline"].min(), block["inline"].max()))
    if not blocks:
        raise CoverageError(segy.path, "every trace is marked dead or is empty", "export it again")
    return TraceIndex(path, np.array(blocks, np.int64))


def _cut_line(
    segy: SegyFile, headers: "HeaderBytes", sampled: Array, like: TraceIndex | None
) -> tuple[Array, Array] | None:
    """The renumbered entries and the stations, if the file is a crooked line cut from a cube."""
    if like is not None and like.cut is None:
        return None
    few = len(sampled) and segy.layout.traces <= cut_lines.MOST_TRACES
    if like is None and not (few and could_be_line(sampled["inline"], sampled["crossline"])):
        return None
    blocks = np.array_split(np.arange(segy.layout.traces), segy.layout.traces // _BLOCK_TRACES + 1)
    entries = np.concatenate([read_entries(segy, headers, traces) for traces in blocks])
    if like is None and not is_line(entries["inline"], entries["crossline"]):
        return None
    cut = cut_lines.stations(entries) if like is None or like.cut is None else like.cut
    kept = cut_lines.renumbered(entries, cut)
    if not len(kept):
        raise InputError(
            segy.path, "it has no trace on the first stack's line", "export them alike"
        )
    if len(kept) < len(entries):
        warn(
            segy.path.name,
            f"{len(entries) - len(kept):,} traces off the first stack's line are left out",
        )
    if like is None:
        numbered = f"its {len(cut):,} positions are numbered from 1, as crosslines of inline 0"
        note(segy.path.name, f"it is a crooked line cut from a cube; {numbered}")
    return kept, cut


def is_sampled(segy: SegyFile) -> bool:
    """Whether `sample` leaves out any of this file's traces."""
    return segy.layout.traces > _BLOCK_TRACES


def read_entries(segy: SegyFile, headers: "HeaderBytes", traces: Array) -> Array:
    """The index entries of those `traces` that are neither marked dead nor mere padding."""
    read, typical = segy.headers(traces), segy.headers(segy.sampled_traces(256))
    starts = (headers.inline, headers.crossline, headers.angle)

    def number(byte: int, whole: bool = True) -> Array:
        return read.field(byte, 2) if byte + 2 in starts else read.number(byte, typical, whole)

    entries = np.zeros(len(traces), ENTRY)
    entries["trace"], entries["delay"] = traces, read.delay()
    if headers.inline:
        entries["inline"] = np.rint(number(headers.inline) / headers.inline_divisor)
    entries["crossline"] = np.rint(number(headers.crossline) / headers.crossline_divisor)
    entries["angle"] = np.abs(number(headers.angle, whole=False)) / headers.angle_divisor
    if not {headers.x, headers.y} & set(starts):
        entries["x"], entries["y"] = read.coordinates(headers.x, headers.y, typical)
    keep = read.alive()
    unplaced = np.flatnonzero(keep & (entries["inline"] == 0) & (entries["crossline"] == 0))
    for part in np.array_split(unplaced, len(unplaced) // 1024 + 1):
        keep[part] = np.nan_to_num(segy.traces(traces[part])).any(axis=1)
    return entries if keep.all() else entries[keep]


def count_duplicates(entries: Array, gathers: bool) -> int:
    """How many entries repeat another's position and, in gathers, its angle."""
    keys = np.array([entries[key] for key in ("inline", "crossline", "angle")[: 2 + gathers]])
    return int((np.diff(keys[:, np.lexsort(keys)]) == 0).all(axis=0).sum())


def refuse_sparse_grid(
    segy: SegyFile, headers: "HeaderBytes", shape: tuple[int, int], traces: int
) -> None:
    positions = shape[0] * shape[1]
    grid = (
        f"its line numbers at bytes {headers.inline} and {headers.crossline} span a grid of "
        f"{shape[0]:,} × {shape[1]:,} = {positions:,} positions"
    )
    if positions > max(_SPARSEST * traces, _SMALL_GRID):
        cause = f"{grid}, far too sparse for {traces:,} traces: the bytes or some headers are wrong"
        raise InputError(segy.path, cause, suggest_headers(segy))
    if positions > MOST_POSITIONS:
        cause = f"{grid}, past the limit of {MOST_POSITIONS:,}"
        raise InputError(segy.path, cause, "export a part of the survey")

"""Sections and slices of volumes to step through, from one pass over some of their inlines."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from rockcube.formats.store import Store
from rockcube.quantities import Array
from rockcube.report.blocks import Block, Steps
from rockcube.report.maps import DIRECTIONS, Maps
from rockcube.report.marks import MOST_PIXELS
from rockcube.report.plots import Plot
from rockcube.report.scales import evenly
from rockcube.report.views import Key, View, shared_colours

_FULL_FRAMES = 7  # each way; the file has no room for more, so no more are kept

Reader = Callable[[int], Array]
"""From a row of the results to that inline, (crosslines, samples)."""


@dataclass(frozen=True)
class Cut:
    direction: int
    """0 for an inline, 1 for a crossline and 2 for a slice."""
    index: int
    images: dict[Key, Array]
    """Each (across, down)."""


def inlines_of(store: Store, name: str) -> Reader:
    return lambda row: store.read(name, range(row, row + 1))[0]


def cut_volumes(
    shape: tuple[int, int, int], readers: Mapping[Key, Reader], count: int, pixels: int
) -> list[Cut]:
    """Up to `count` evenly spaced cuts each way, whose images have at most `pixels` in each cut.

    A 2-D line gives just itself, and a `count` of 0 just the middle inline; such a lone cut has
    three times the pixels. Only the inlines that the images show are read, one at a time.
    """
    lone = min(shape[:2]) == 1 or not count
    side = min(math.isqrt(pixels * (3 if lone else 1) // len(readers)), MOST_PIXELS)
    rows, columns, samples = (evenly(size, side) for size in shape)
    frame = len(readers) * math.prod(sorted(map(len, (rows, columns, samples)))[1:])
    counts = [min(count, _FULL_FRAMES * pixels // frame)] * 3
    if lone:
        counts = [0, 1, 0] if shape[1] == 1 else [1, 0, 0]
        rows = rows if shape[1] == 1 else evenly(shape[0], 1)
    chosen = [rows[evenly(len(rows), counts[0])], *map(evenly, shape[1:], counts[1:])]
    cuts = [[Cut(way, int(index), {}) for index in indices] for way, indices in enumerate(chosen)]
    inlines = {cut.index: cut for cut in cuts[0]}
    for key, read in readers.items():
        crosslines = np.empty((len(cuts[1]), len(rows), len(samples)), np.float32)
        slices = np.empty((len(cuts[2]), len(columns), len(rows)), np.float32)
        for place, row in enumerate(rows.tolist()):
            line = read(row)
            crosslines[:, place] = line[chosen[1]][:, samples]
            slices[:, :, place] = line[:, chosen[2]][columns].T
            if row in inlines:
                inlines[row].images[key] = line[columns][:, samples]
        for cut, image in zip([*cuts[1], *cuts[2]], [*crosslines, *slices], strict=True):
            cut.images[key] = image
    return [cut for way in cuts for cut in way]


def step_through(maps: Maps, cuts: Sequence[Cut], classes: Sequence[str] = ()) -> list[Block]:
    """A selector for each direction. A variable has the same colour scale in all of them."""
    colours = shared_colours((cut.images for cut in cuts), classes)
    area, axis = maps.survey.area, maps.survey.axis
    positions = (area.inlines, area.crosslines, axis.values)

    def view(cut: Cut) -> View:
        if cut.direction == 2:
            return maps.plan(named=False)
        return maps.section(cut.direction, cut.index)

    def steps(way: int, own: list[Cut]) -> Steps:
        def draw(index: int) -> list[Block]:
            return [Plot(view(own[index]).compare(own[index].images, colours), shape="section")]

        unit = f" {axis.unit}" if way == 2 else ""
        names = [f"{positions[way][cut.index]:.8g}{unit}" for cut in own]
        return Steps(
            (*DIRECTIONS, f"{axis.name} slice")[way],
            names,
            draw,
            _spread(len(own)),
            maps.survey.shape[way],
        )

    ways = {way: [cut for cut in cuts if cut.direction == way] for way in range(3)}
    return [steps(way, own) for way, own in ways.items() if own]


def _spread(count: int) -> list[int]:
    """range(count) from its middle, in an order that is well spread wherever it is cut short."""
    bits = count.bit_length()  # counting with the bits reversed gives ½, ¼, ¾, ⅛, ⅝ and so on
    shares = (int(f"{step:0{bits}b}"[::-1], 2) / 2**bits for step in range(1, 2**bits))
    return list(dict.fromkeys(int(share * count) for share in shares))

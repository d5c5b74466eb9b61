"""A SEG-Y writer that shares nothing with rockcube's, for files in the forms found in the field."""

import math
import struct
from dataclasses import dataclass

import numpy as np
from hypothesis import strategies as st

from rockcube.config.seismic import Seismic
from rockcube.survey.gathers import GatherReader
from rockcube.survey.scan import scan_survey

KINDS = {2: "i4", 3: "i2", 5: "f4", 6: "f8", 8: "i1", 9: "i8", 10: "u4", 11: "u2", 16: "u1"}
SHORT_FIELDS = (29, 71, 89, 105, 109, 115, 117, 215)


@dataclass(frozen=True)
class SegyForm:
    order: str = ">"
    format: int = 5
    encoding: str = "cp037"
    extended: int = 0
    extended_declared: int | None = None
    revision: bytes = b"\1\0"
    interval_in: tuple = ("binary", "trace")
    samples_in: tuple = ("binary", "trace")
    feet: bool = False
    text: str = "WRITTEN FOR A TEST"


@st.composite
def segy_forms(draw):
    places = st.sampled_from([("binary", "trace"), ("binary",), ("trace",)])
    return SegyForm(
        order=draw(st.sampled_from("<>")),
        format=draw(st.sampled_from([1, 7, *KINDS])),
        encoding=draw(st.sampled_from(["cp037", "ascii"])),
        extended=draw(st.integers(0, 2)),
        extended_declared=draw(st.sampled_from([None, -1, 0])),
        revision=draw(st.sampled_from([b"\0\0", b"\1\0", b"\0\1", b"\2\0", b"\2\1", b"\xff\xff"])),
        interval_in=draw(places),
        samples_in=draw(places),
    )


def write_segy(path, traces, fields, form=None, interval=4000, trace_interval=None):
    """`fields` maps a byte, or (byte, width), to one value for all traces or one for each."""
    form, (count, samples) = form or SegyForm(), np.shape(traces)
    binary = bytearray(400)
    declared = form.extended if form.extended_declared is None else form.extended_declared
    for byte, value in {
        3217: interval * ("binary" in form.interval_in),
        3221: samples * ("binary" in form.samples_in),
        3225: form.format,
        3255: 1 + form.feet,
        3505: declared % 65536,
    }.items():
        struct.pack_into(form.order + "H", binary, byte - 3201, value)
    binary[300:302] = form.revision
    headers = np.zeros((count, 240), np.uint8)
    own = {
        115: samples * ("trace" in form.samples_in),
        117: (trace_interval or interval) * ("trace" in form.interval_in),
    }
    for key, values in (own | fields).items():
        byte, width = key if isinstance(key, tuple) else (key, 2 if key in SHORT_FIELDS else 4)
        column = np.rint(np.broadcast_to(values, count)).astype(int).astype(f"{form.order}i{width}")
        headers[:, byte - 1 : byte - 1 + width] = column.view(np.uint8).reshape(count, width)
    page = f"C 1 {form.text}".ljust(3200).encode(form.encoding)
    body = np.hstack([headers, _encode(np.asarray(traces), form).reshape(count, -1)])
    path.write_bytes(page + binary + page * form.extended + body.tobytes())
    return path


def _encode(traces, form):
    if form.format == 1:
        words = np.array([_ibm(value) for value in traces.ravel().tolist()], form.order + "u4")
        return words.view(np.uint8)
    if form.format == 7:
        wide = np.rint(traces).ravel().astype(form.order + "i4").view(np.uint8).reshape(-1, 4)
        return wide[:, 1:] if form.order == ">" else wide[:, :3]
    kind = np.dtype(form.order + KINDS[form.format])
    if kind.kind != "f":
        traces = np.rint(traces).astype(int) + (kind.kind == "u") * 2 ** (8 * kind.itemsize - 1)
    return traces.ravel().astype(kind).view(np.uint8)


def _ibm(value):
    if value == 0:
        return 0
    exponent = math.ceil(math.frexp(value)[1] / 4)
    return (value < 0) << 31 | (exponent + 64) << 24 | int(abs(value) * 16.0 ** (6 - exponent))


def waves(*shape, seed=0):
    """Random whole numbers of both signs and never zero, which every format can hold."""
    rng = np.random.default_rng(seed)
    return (rng.integers(1, 120, shape) * rng.choice([-1, 1], shape)).astype(np.float32)


def line_fields(inlines, crosslines, angles=(0,), turn=0.0, scalar=-100, bins=(25.0, 12.5)):
    """Header fields of a full grid in inline, crossline, angle order; see `map_position`."""
    inline, crossline, angle = (
        index.ravel() for index in np.meshgrid(inlines, crosslines, angles, indexing="ij")
    )
    x, y = map_position(inline, crossline, turn, bins)
    factor = -scalar if scalar < 0 else 1 / max(scalar, 1)
    return {189: inline, 193: crossline, 37: angle, 71: scalar, 181: x * factor, 185: y * factor}


def map_position(inline, crossline, turn=0.0, bins=(25.0, 12.5)):
    """Crosslines are numbered eastwards and inlines northwards, before a `turn` in degrees."""
    point = (crossline * bins[1] + 1j * inline * bins[0]) * np.exp(1j * np.radians(turn))
    return 430_000 + point.real, 6_470_000 + point.imag


def some_of(fields, chosen):
    return {key: values[chosen] if np.ndim(values) else values for key, values in fields.items()}


def scan(folder, **settings):
    return scan_survey(Seismic.model_validate(settings), folder / "scan")


def import_all(survey, velocity=None):
    """(inlines, crosslines, angles, samples)"""
    reader = GatherReader(survey, survey.rows, velocity)
    return np.array([reader.read(row, survey.columns) for row in survey.rows])

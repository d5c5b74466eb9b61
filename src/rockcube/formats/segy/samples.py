"""The ways in which SEG-Y stores a sample."""

import numpy as np

from rockcube.quantities import Array

IBM, IEEE = 1, 5

FORMATS = {
    IBM: ("u4", "IBM floats"),
    2: ("i4", "4-byte integers"),
    3: ("i2", "2-byte integers"),
    IEEE: ("f4", "IEEE floats"),
    6: ("f8", "8-byte IEEE floats"),
    7: ("i3", "3-byte integers"),
    8: ("i1", "1-byte integers"),
    9: ("i8", "8-byte integers"),
    10: ("u4", "unsigned 4-byte integers"),
    11: ("u2", "unsigned 2-byte integers"),
    12: ("u8", "unsigned 8-byte integers"),
    15: ("u3", "unsigned 3-byte integers"),
    16: ("u1", "unsigned 1-byte integers"),
}
UNSIGNED = (10, 11, 12, 15, 16)

# An IBM float is a 24-bit fraction times a sign and a power of 16, both held in its first byte.
_FIRST_BYTE = np.arange(256)
_IBM_FACTOR = np.where(_FIRST_BYTE < 128, 1.0, -1.0) * 16.0 ** (_FIRST_BYTE % 128 - 70)
_IBM_FACTOR = np.where(np.abs(_IBM_FACTOR) < 1e38, _IBM_FACTOR, np.inf).astype(np.float32)


def sample_bytes(code: int) -> int:
    return int(FORMATS[code][0][1])


def decode(raw: Array, code: int, order: str, centred: bool = False) -> Array:
    """Turn (traces, bytes) of uint8, in byte `order` '<' or '>', into (traces, samples) float32.

    `centred` counts unsigned values from the middle of their range, about which waves swing.
    """
    kind = FORMATS[code][0]
    if centred and code in UNSIGNED:
        raw, width = raw.copy(), sample_bytes(code)
        raw[:, (0 if order == ">" else width - 1) :: width] ^= 0x80
        kind = f"i{width}"
    with np.errstate(over="ignore", invalid="ignore"):
        if kind[1] == "3":
            padded = np.zeros((len(raw), raw.shape[1] // 3, 4), np.uint8)
            padded[..., slice(0, 3) if order == ">" else slice(1, 4)] = raw.reshape(len(raw), -1, 3)
            return (padded.view(f"{order}{kind[0]}4")[..., 0] >> 8).astype(np.float32)
        values = raw.view(order + kind)
        if code != IBM:
            return values.astype(np.float32)
        fraction = (values.astype(np.int32) & 0xFFFFFF).astype(np.float32)
        fraction *= _IBM_FACTOR.take(raw[:, (0 if order == ">" else 3) :: 4])
        return fraction


def likelier_float_format(raw: Array, code: int, order: str) -> int:
    """The float format that these traces really hold; writers often mislabel IBM and IEEE.

    The label stands unless two things speak against it. The first hexadecimal digit of an IBM
    fraction is never zero, and about one IEEE value in twelve would make it so. And seismic
    traces decoded the wrong way are rougher.
    """
    bits = raw.view(order + "u4")
    bits = bits[bits & 0x7FFFFFFF != 0]
    if len(np.unique(bits)) < 1000 or not 0.2 < np.mean(bits >> 31) < 0.8:
        return code
    share = np.mean(bits & 0xF00000 == 0)
    other = IEEE if share > 0.02 else IBM if share == 0 else code
    smoother = _smoothness(decode(raw, other, order)) > _smoothness(decode(raw, code, order))
    return other if smoother else code


def _smoothness(traces: Array) -> float:
    traces = np.nan_to_num(traces, posinf=0, neginf=0).astype(float)
    return -np.sum(np.diff(traces, 2) ** 2) / max(np.sum(traces**2), 1e-300)

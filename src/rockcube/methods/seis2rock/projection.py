"""Projection: B = (gathers − background synthetic) · H."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from rockcube.formats.store import Store
from rockcube.methods.seis2rock.basis import Basis
from rockcube.physics.convolution import convolve
from rockcube.physics.zoeppritz import reflectivity
from rockcube.quantities import ELASTIC, Array
from rockcube.wells.ties.balance import Balance
from rockcube.wells.ties.tied import Tie

_BLOCK_SAMPLES = 1 << 18


class Projector:
    """Projects gathers, each sample through the H of the angles that were recorded there."""

    def __init__(self, basis: Basis, angles: Array, wavelet: Array, balance: Balance) -> None:
        self.basis, self.angles, self.wavelet, self.balance = basis, angles, wavelet, balance
        self._whole = basis.projection().T.astype(np.float32)
        self._partial: dict[bytes, Array] = {}

    @classmethod
    def of(cls, basis: Basis, angles: Array, tie: Tie) -> "Projector":
        return cls(basis, angles, tie.wavelet, tie.balance)

    def project(self, gathers: Array, background: Mapping[str, Array]) -> Array:
        """From (traces, angles, samples) and (traces, samples) to B, (properties, traces, samples).

        A trace with no recorded sample is NaN.
        """
        result = np.empty((len(self._whole), len(gathers), gathers.shape[-1]), np.float32)
        step = math.ceil(len(gathers) / math.ceil(gathers.size / _BLOCK_SAMPLES))
        for start in range(0, len(gathers), step):
            part = slice(start, start + step)
            smooth = reflectivity(
                *(background[n][part] for n in ("vp", "vs", "density")), self.angles
            )  # type: ignore[call-arg]
            result[:, part] = self._project_block(gathers[part], smooth).swapaxes(0, 1)
        return result

    def write_slab(
        self, gathers: Store, background: Store, projected: Store, names: Sequence[str], slab: int
    ) -> None:
        """Project one slab of the cube, an inline at a time; `names` are those of B's rows."""
        with projected.writing(names, slab) as writers:
            for row in projected.rows(slab):
                amplitude = gathers.inline(["amplitude"], row)["amplitude"]
                found = self.project(amplitude, background.inline(ELASTIC, row))
                for name, values in zip(names, found, strict=True):
                    writers[name].write(values)

    def _project_block(self, gathers: Array, smooth: Array) -> Array:
        if self.balance.filters is None:
            projected = (self._whole / self.balance.gains).astype(np.float32) @ gathers
            projected /= 1 if self.balance.fading is None else self.balance.fading
        else:
            projected = self._whole @ self.balance.apply(gathers)
        # The wavelet commutes with H, so it is applied to three traces and not to every angle.
        projected -= convolve(self._whole @ smooth, self.wavelet)
        holed = np.flatnonzero(np.isnan(projected).any(axis=(1, 2)))
        if len(holed):
            departures = self.balance.apply(gathers[holed]) - convolve(smooth[holed], self.wavelet)
            projected[holed] = self.project_departures(departures)
        return projected

    def project_departures(self, departures: Array) -> Array:
        """Balanced (traces, angles, samples), with NaN, to (traces, properties, samples)."""
        values = departures.swapaxes(1, 2).reshape(-1, len(self.angles))
        recorded = np.isfinite(values)
        values = np.where(recorded, values, 0)
        packed = np.ascontiguousarray(np.packbits(recorded, axis=1))
        patterns, first, pattern_at = np.unique(
            packed.view(f"V{packed.shape[1]}")[:, 0], return_index=True, return_inverse=True
        )
        for pattern, example in zip(patterns, first, strict=True):
            if pattern.tobytes() not in self._partial:
                self._partial[pattern.tobytes()] = self.basis.projection(recorded[example])
        matrices = np.array([self._partial[pattern.tobytes()] for pattern in patterns], np.float32)
        projected = np.einsum("sa,sap->sp", values, matrices[pattern_at])
        projected = projected.reshape(len(departures), -1, len(self._whole)).swapaxes(1, 2)
        projected[~recorded.reshape(len(departures), -1).any(axis=1)] = np.nan
        return projected

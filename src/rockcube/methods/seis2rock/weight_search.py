"""The misfit to the logs for a whole grid of weights at once.

At a few traces the solution is a short sum over vertical modes and lateral wavenumbers, in which
only the denominators depend on ε and λx. So no candidate needs a solve of its own.
"""

import numpy as np

from rockcube.geology.frame import Frame, interpolation_matrix
from rockcube.inversion.solver import Modes, cosine_matrix, cosine_transform, lateral_eigenvalues
from rockcube.methods.seis2rock.minicubes import PARTS, Minicube
from rockcube.quantities import BOUNDS, Array

# Lateral eigenvalues this close share a denominator. The first bin holds only zero.
_BINS = np.append(0, np.geomspace(1e-3, 8, 22))


class MinicubeSpectrum:
    """One property of one minicube: B at each trace of the hole, split by lateral wavenumber."""

    def __init__(self, minicube: Minicube, index: int, name: str, frame: Frame) -> None:
        self.samples = np.flatnonzero(np.isfinite(minicube.logs[index]))
        self.log = minicube.logs[index, self.samples].astype(np.float32)
        self.background = minicube.at_hole(minicube.background[index])[self.samples]
        self.membership = np.eye(PARTS, dtype=np.float32)[:, minicube.parts[self.samples]]
        self.bounds = BOUNDS.get(name, (-np.inf, np.inf))
        hole = [minicube.rows[self.samples], minicube.columns[self.samples]]
        cells, self.cell_at = np.unique(hole, axis=1, return_inverse=True)
        projected = frame.flatten(minicube.projected[index])
        rows, columns, samples = projected.shape
        places = frame.places(hole[0], hole[1], self.samples)
        self.moving = None if frame.flat else interpolation_matrix(places, samples)
        spectrum = cosine_transform(np.moveaxis(projected, -1, 0)).reshape(samples, -1)
        eigenvalues = lateral_eigenvalues(rows, columns).ravel()
        bins = np.where(
            eigenvalues > 0,
            np.abs(np.log(eigenvalues[:, None] / _BINS[1:] + 1e-99)).argmin(1) + 1,
            0,
        )
        at_cells = (
            cosine_matrix(rows)[:, None, cells[0]] * cosine_matrix(columns)[None, :, cells[1]]
        )
        share = (
            at_cells.reshape(rows * columns, 1, -1)
            * (bins[:, None] == np.arange(len(_BINS)))[..., None]
        )
        self.split = (spectrum @ share.reshape(rows * columns, -1).astype(np.float32)).T
        """(bins · cells, samples)."""

    def squared_error(self, modes: Modes, inverses: Array) -> Array:
        """Summed over each part of the log, for each of `inverse_denominators`' candidates."""
        shapes, responses = modes.single
        sides = (self.split @ responses).reshape(len(_BINS), -1, len(inverses))
        amplitudes = np.ascontiguousarray(sides.transpose(2, 1, 0)) @ inverses
        shapes = shapes[self.samples] if self.moving is None else self.moving @ shapes
        total = np.zeros((PARTS, inverses.shape[-1]))
        for cell in range(amplitudes.shape[1]):  # amplitudes: (modes, cells, candidates)
            here = self.cell_at == cell
            errors = shapes[here] @ amplitudes[:, cell]
            errors += self.background[here, None]
            errors.clip(*self.bounds, out=errors)
            errors -= self.log[here, None]
            total += self.membership[:, here] @ np.square(errors, out=errors)
        return total


def inverse_denominators(modes: Modes, dampings: Array, laterals: Array) -> Array:
    """1 / (stiffness + ε + λx · eigenvalue): (modes, bins, candidates), each an ε and a λx."""
    weights = (dampings + laterals * _BINS[:, None]).astype(np.float32)
    sums = np.add.outer(modes.stiffness.astype(np.float32), weights)
    return np.divide(1, sums, out=sums)

"""A 2-D VTI model on square cells."""

from dataclasses import dataclass

import numpy as np

from rockcube.quantities import Array

PARAMETERS = ("vp", "vs", "epsilon", "eta")
LARGEST_VS_RATIO = 0.8  # to the slowest P velocity; at 0.87 the bulk modulus would vanish

Limits = dict[str, tuple[float, float]]
"""The least and greatest value in rock of vh, vs, epsilon and eta."""


@dataclass(frozen=True)
class Grid:
    """Square cells, from the surface down and from `start` along the line. Lengths in m."""

    spacing: float
    rows: int
    columns: int
    start: float = 0.0

    @property
    def shape(self) -> tuple[int, int]:
        return self.rows, self.columns

    @property
    def base(self) -> float:
        return self.rows * self.spacing

    @property
    def depth(self) -> Array:
        """The depth of each row's centre."""
        return (np.arange(self.rows) + 0.5) * self.spacing

    @property
    def distance(self) -> Array:
        """The distance of each column's centre along the line."""
        return self.start + (np.arange(self.columns) + 0.5) * self.spacing

    def holds(self, distance: Array) -> Array:
        return (distance >= self.distance[0]) & (distance <= self.distance[-1])

    def column_at(self, distance: Array) -> Array:
        """The nearest column to each distance."""
        columns = np.floor((distance - self.start) / self.spacing).astype(int)
        return np.clip(columns, 0, self.columns - 1)


@dataclass(frozen=True)
class Model:
    """Vertical velocities (m/s), density (g/cm³) and anisotropy, each (rows, columns).

    Water is where `vs` is zero.
    """

    grid: Grid
    vp: Array
    vs: Array
    density: Array
    epsilon: Array
    eta: Array

    @classmethod
    def isotropic(cls, grid: Grid, vp: Array, vs: Array, density: Array) -> "Model":
        """A model without anisotropy, from anything that broadcasts to the grid."""
        fields = (vp, vs, density, 0.0, 0.0)
        return cls(grid, *(np.broadcast_to(field, grid.shape).astype(float) for field in fields))

    @property
    def vh(self) -> Array:
        """The horizontal P velocity."""
        return self.vp * np.sqrt(1 + 2 * self.epsilon)

    @property
    def rock(self) -> Array:
        return self.vs > 0

    @property
    def seabed(self) -> Array:
        """The first row of rock in each column; zero on land."""
        return self.rock.argmax(axis=0)

"""The straight line on the map that the model lies under."""

from dataclasses import dataclass

import numpy as np

from rockcube.quantities import Array


@dataclass(frozen=True)
class Line:
    """Distance runs from `origin` (x and y in m) along the unit vector `direction`."""

    origin: Array
    direction: Array
    metres_per_unit: float = 1.0
    """Of the survey's own coordinates."""

    @classmethod
    def through(cls, points: Array, metres_per_unit: float = 1.0) -> "Line":
        """The best fit to (points, 2), from the first of them; east, or north if that is nearer."""
        centre = points.mean(axis=0)
        direction = np.linalg.eigh((points - centre).T @ (points - centre))[1][:, -1]
        direction = direction * np.sign(direction[np.abs(direction).argmax()])
        origin = centre + ((points - centre) @ direction).min() * direction
        return cls(origin, direction, metres_per_unit)

    def along(self, points: Array) -> Array:
        return (points - self.origin) @ self.direction

    def aside(self, points: Array) -> Array:
        """The distance from the line."""
        return np.abs((points - self.origin) @ (self.direction[::-1] * (-1, 1)))

    def coordinates(self, distance: Array) -> Array:
        """x and y in the survey's own unit, (2, points)."""
        return (self.origin + distance[:, None] * self.direction).T / self.metres_per_unit

    @property
    def azimuth(self) -> float:
        """Degrees clockwise from north."""
        return float(np.degrees(np.arctan2(*self.direction)) % 360)

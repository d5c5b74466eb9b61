"""A well's logs at the sampling they were measured with."""

from dataclasses import dataclass, field

from rockcube.quantities import Array


@dataclass(frozen=True)
class Well:
    """Logs along a borehole, in order of measured depth. Every array has shape (samples,).

    The sampling is the file's: anything from centimetres to one seismic sample, and not
    always regular. In a well that turns upwards, `depth` and `time` step back.
    """

    name: str
    curves: dict[str, Array]
    """All of `quantities.CURVES`, in the project's units, NaN where not logged."""
    depth: Array
    """True vertical depth below the seismic datum, m; from the sonic for logs indexed in time."""
    time: Array | None = None
    """Two-way time, ms; None until the well has been put in time."""
    east: Array | None = None
    """Distance east of the wellhead, m; None for a vertical well."""
    north: Array | None = None
    """Distance north of the wellhead, m; None for a vertical well."""
    modelled: dict[str, Array] = field(default_factory=dict)
    """For each curve that rock physics completed, True at the samples it supplied."""

"""Where the package and its workflow are installed."""

from pathlib import Path

PACKAGE = Path(__file__).parents[1]


def workflow_folder() -> Path:
    """Where the Snakefile is: inside the installed package, or at the top of a checkout."""
    shipped = PACKAGE / "workflow" / "shipped"
    return shipped if shipped.is_dir() else PACKAGE.parents[1]

"""Draw docs/demo.png from the demo's output folder:  python docs/demo_picture.py FOLDER"""

import io
import sys
from pathlib import Path

import xarray as xr
from matplotlib.figure import Figure
from PIL import Image

from rockcube import outputs
from rockcube.formats.files import read_json
from rockcube.quantities import PETROPHYSICAL
from rockcube.report.scales import in_words


def draw(output: Path) -> Figure:
    """The inline through the blind well: the truth, the background and the estimate."""
    stores = {
        "Truth": output / "inputs" / "truth.zarr",
        "Background, from the wells": output / outputs.BACKGROUND,
        "Estimate, from the seismic": output / outputs.properties("seis2rock"),
    }
    ties = read_json(output / outputs.SUMMARY)["ties"]
    blind = next(name for name, tie in ties.items() if tie["blind"])
    fence = xr.open_zarr(output / outputs.fence("seis2rock", blind))
    well = fence.isel(trace=int(fence.hole[0]))
    lines = {
        title: xr.open_zarr(path).sel(inline=int(well.inline)) for title, path in stores.items()
    }

    figure = Figure(figsize=(10, 6), layout="constrained")
    axes = figure.subplots(len(PETROPHYSICAL), len(lines), sharex=True, sharey=True)
    for row, name in zip(axes, PETROPHYSICAL, strict=True):
        truth = lines["Truth"][name]
        scale = {"vmin": float(truth.min()), "vmax": float(truth.max())}
        for axis, line in zip(row, lines.values(), strict=True):
            image = axis.pcolormesh(line.crossline, line.time, line[name].T, **scale)
            axis.axvline(int(well.crossline), color="white", linestyle="--", linewidth=1)
        figure.colorbar(image, ax=row, label=in_words(name), pad=0.015, aspect=12)
        row[0].set_ylabel("time (ms)")
    for column, title in zip(axes.T, lines, strict=True):
        column[0].set_title(title)
        column[-1].set_xlabel("crossline")
    axes[0, 0].invert_yaxis()
    figure.supxlabel(f"Inline {int(well.inline)}. The dashed line is the blind well.", size=10)
    return figure


if __name__ == "__main__":
    drawn = io.BytesIO()
    draw(Path(sys.argv[1])).savefig(drawn, format="png", dpi=120)
    picture = Image.open(drawn).convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE)
    picture.save(Path(__file__).with_name("demo.png"), optimize=True)

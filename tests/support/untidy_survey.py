"""The noisy Smeaheia survey, written again in the forms that field data comes in."""

import lasio
import numpy as np
import segyio
from support.segy_files import some_of, write_segy
from support.text_files import write_las

from rockcube.config.load import load_config

LOST = range(60, 64)
"""The crosslines that lose their traces."""


class UntidySurvey:
    """Each method rewrites some inputs into `folder` and changes `settings` to match."""

    def __init__(self, data, folder):
        self.folder = folder
        folder.mkdir(parents=True, exist_ok=True)
        config = load_config(data / "smeaheia" / "noisy.yaml")
        self.settings = config.model_dump(mode="json", exclude_defaults=True)
        with segyio.open(config.seismic.gathers, ignore_geometry=True) as file:
            self.traces = file.trace.raw[:].astype(float)
            self.fields = {b: file.attributes(b)[:] for b in (37, 71, 109, 181, 185, 189, 193)}
        self.lost = np.isin(self.fields[193], LOST)

    def gathers(self, form=None, peak=None, keep=slice(None)):
        """`peak` rescales the amplitudes; `keep` selects and orders the traces."""
        traces = self.traces * (peak / np.abs(self.traces).max() if peak else 1)
        path = write_segy(
            self.folder / "gathers.sgy", traces[keep], some_of(self.fields, keep), form
        )
        self.settings["seismic"]["gathers"] = str(path)
        return self

    def stacks(self, gains=(1, 1, 1, 1), holed=None):
        """Four stacks of four angles each; the one numbered `holed` loses traces."""
        fields = some_of(self.fields, self.fields[37] == 0)
        traces = self.traces.reshape(len(fields[37]), 4, 4, -1).mean(axis=2)
        self.settings["seismic"] = {"stacks": []}
        for k, gain in enumerate(gains):
            keep = ~(np.isin(fields[193], LOST) & (k == holed))
            path = write_segy(
                self.folder / f"{k}.sgy", gain * traces[keep, k], some_of(fields, keep)
            )
            self.settings["seismic"]["stacks"].append({"path": str(path), "angle": 4.5 + 12 * k})
        return self

    def logs(self, form=None, **changes):
        """`changes` map a mnemonic to its new name, its unit and a function of its values."""
        for well in self.settings["wells"]:
            columns = []
            for curve in lasio.read(well["logs"]).curves:
                name, unit, change = changes.get(
                    curve.mnemonic, (curve.mnemonic, curve.unit, np.copy)
                )
                columns.append((name, unit, change(curve.data)))
            well["logs"] = str(write_las(self.folder / f"{well['name']}.las", columns, form))
        return self

    def imperial_logs(self, form=None):
        return self.logs(
            form,
            PHIE=("PHIE", "%", lambda values: 100 * values),
            VP=("DT", "us/ft", lambda values: 304_800 / values),
            VS=("VS", "ft/s", lambda values: values / 0.3048),
            RHOB=("RHOB", "kg/m3", lambda values: 1000 * values),
        )

    def in_depth(self):
        """Milliseconds relabelled as metres, and no wavelet."""
        self.settings["seismic"]["domain"] = "depth"
        return self.logs(TIME=("DEPT", "m", np.copy)).changed(wavelet=None)

    def changed(self, **sections):
        self.settings |= sections
        return self

"""What the form of the inputs does to the result, on the noisy Smeaheia survey.

ROCKCUBE_TEST_DATA=FOLDER PYTHONPATH=tests python benchmarks/untidy_data.py OUTPUT [CASE ...]
"""

import os
import sys
from pathlib import Path

import numpy as np
from support.segy_files import SegyForm
from support.untidy_survey import LOST, UntidySurvey
from support.workflow import PROPERTIES, relative_errors, results, run, save_config

DATA = Path(os.environ["ROCKCUBE_TEST_DATA"]).resolve()
VELOCITY = {"path": str(DATA / "smeaheia" / "velocity.sgy")}
# Each case: the one that it is compared with, and how it is made.
CASES = {
    "gathers": (None, lambda s: s),
    "16_bit": ("gathers", lambda s: s.gathers(SegyForm("<", 3), peak=-32_000)),
    "8_bit": ("gathers", lambda s: s.gathers(SegyForm(format=8), peak=127)),
    "imperial_logs": ("gathers", lambda s: s.imperial_logs()),
    "lost_gathers": ("gathers", lambda s: s.gathers(keep=~s.lost)),
    "stacks": (None, lambda s: s.stacks()),
    "imbalance": ("stacks", lambda s: s.stacks(gains=(1, 1.5, 0.6, 2.5))),
    "lost_near": ("stacks", lambda s: s.stacks(holed=0)),
    "lost_far": ("stacks", lambda s: s.stacks(holed=3)),
    "depth": (None, lambda s: s.in_depth()),
    "from_velocity": (
        None,
        lambda s: s.changed(background={"source": "velocity"}, velocity=VELOCITY),
    ),
    "from_wells": (None, lambda s: s.changed(background=None)),
}


def invert(case: str, folder: Path) -> dict[str, np.ndarray]:
    if not (folder / case / "out" / "summary.json").exists():
        survey = CASES[case][1](UntidySurvey(DATA, folder / case))
        run(save_config(folder / case / "config.yaml", survey.settings), folder / case / "out")
    volumes = results(folder / case / "out")
    return {name: volumes[name].values for name in PROPERTIES}


def main(folder: Path, cases: list[str]) -> None:
    truth = np.load(DATA / "smeaheia" / "truth.npz")
    lost = np.isin(1 + np.arange(truth["sw"].shape[1]), LOST)
    print("case, relative errors, and the largest RMS change away from and at the lost traces")
    for case in cases or CASES:
        found = invert(case, folder)
        live = np.isfinite(found["sw"]).all(axis=(0, 2))
        errors = relative_errors(*({n: v[n][:, live] for n in PROPERTIES} for v in (found, truth)))
        line = f"{case:14} " + " / ".join(f"{error:.3f}" for error in errors)
        if reference := CASES[case][0]:
            before = invert(reference, folder)
            change = np.array([found[name][0] - before[name][0] for name in PROPERTIES])
            for part in (~lost, lost):
                line += f"  {np.sqrt(np.mean(change[:, part] ** 2, axis=(1, 2))).max():.4f}"
        print(line, flush=True)


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve(), sys.argv[2:])

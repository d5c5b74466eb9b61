"""A small field of no survey's name, in the files that a user would have."""

import sys

import numpy as np
import pytest
from support.segy_files import line_fields, map_position, waves, write_segy
from support.text_files import write_las, write_table

from rockcube.cli.main import main


@pytest.fixture
def field(tmp_path):
    folder = tmp_path / "my field"
    (folder / "wells").mkdir(parents=True)
    grid = line_fields(np.arange(10, 22), np.arange(100, 130, 2), turn=15) | {109: 900}
    moved = {9: grid.pop(189), 21: grid.pop(193)} | grid
    for seed, name in enumerate(("Far_25-35deg", "Near_5-15deg", "full_stack")):
        write_segy(folder / f"{name}.sgy", waves(180, 120, seed=seed), moved)
    write_segy(folder / "lowfreq_por.sgy", np.full((180, 120), 21.0), moved)
    np.savetxt(folder / "top.dat", np.column_stack([moved[9], moved[21], 1100.5 + moved[9]]), "%g")
    md = np.arange(1100, 1600, 0.5)
    swing = np.sin(md / 9)
    for name, file in (("7/1-A", "first"), ("7/1-A B", "second"), ("Ø 10 & <b>", "third")):
        curves = [("DEPT", "m", md), ("PHIE", "%", 20 + 5 * swing), ("VSH", "v/v", 0.3 - swing / 5)]
        curves += [("SW", "v/v", 0.7 + swing / 5), ("PHIT", "%", 25 + swing)]
        curves += [("DT", "us/ft", 110 + 9 * swing), ("RHOB", "g/cm3", 2.3 - swing / 10)]
        write_las(folder / "wells" / f"{file}.las", curves, well=name)
    shots = np.arange(200.0, 2000, 100)
    for name in ("7_1-A", "7_1-A_B", "third"):
        columns = [("TVDSS", "m", shots), ("TWT", "ms", 0.75 * shots)]
        write_table(folder / "wells" / f"{name}_table.csv", columns)
    (folder / "wells" / "7_1-A_B.txt").write_text("0 0 0\n900 0 0\n1200 8 45\n1700 9 45\n")
    x, y = map_position(np.array([12, 15, 19]), np.array([104, 112, 120]), 15)
    heads = [("Well", "", ["7/1-A", "7/1-A B", "Ø 10 & <b>"]), ("X", "", x), ("Y", "", y)]
    write_table(folder / "heads.csv", [*heads, ("KB", "m", [25.0, 30.0, 35.0])])
    (folder / "notes.txt").write_text("Shot in the spring.\nAsk about the far stack.\n")
    return folder


@pytest.fixture
def command(monkeypatch, capsys):
    """Run rockcube in this process; gives the exit status and all that it printed."""

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["rockcube", *map(str, arguments)])
        with pytest.raises(SystemExit) as stop:
            main()
        return stop.value.code, "".join(capsys.readouterr())

    return run


@pytest.fixture
def config(field, command):
    assert command("init", field)[0] == 0
    return field / "config.yaml"

import numpy as np
import pytest
import yaml
from support.segy_files import line_fields, some_of, waves, write_segy

from rockcube.formats.segy.reader import open_segy
from rockcube.formats.settings import read_settings
from rockcube.intake import checking
from rockcube.intake.checking import check_configuration


@pytest.fixture
def settings(config):
    return read_settings(config)


@pytest.fixture
def check(config):
    def run(settings):
        config.write_text(yaml.safe_dump(settings), encoding="utf-8")
        return check_configuration(config)

    return run


def assert_problems(findings, *expected):
    """Each expected text is in one problem, and there is no other."""
    found = [str(problem) for problem in findings.problems]
    assert [sum(text in problem for problem in found) for text in expected] == [1] * len(
        expected
    ), found
    assert len(found) == len(expected), found


def test_errors_of_keys_and_of_files_come_all_at_once(field, settings, check, config, command):
    first, second, third = settings["wells"]
    settings["seismic"]["windw"] = [1000, 1300]
    first |= {"kb": "high", "deviation": "nowhere.txt"}
    second["x"] = 1000
    third["curves"] = {"porosity": "PHIX"}
    settings["wavelet"] = {"path": "absent.txt"}
    settings["trial"] = {"inlines": [500, 600]}
    for damaged in (field / "wells" / "third_table.csv", field / "lowfreq_por.sgy"):
        damaged.write_bytes(damaged.read_bytes()[:-15])
    assert_problems(
        check(settings),
        "did you mean 'window'",
        "wells[0].kb",
        "nowhere.txt: no such file",
        "7/1-A B: it is outside the survey",
        "no curve 'PHIX'",
        "third_table.csv",
        "absent.txt: no such file",
        "trial.inlines",
        "lowfreq_por.sgy: it is truncated",
    )
    status, printed = command("check", config)
    assert status and "found 9 problems" in printed


def test_other_files_are_read_even_if_the_seismic_is_not(field, settings, check):
    (field / "Near_5-15deg.sgy").unlink()
    (field / "Far_25-35deg.sgy").write_bytes(b"x" * 5000)
    (field / "top.dat").write_text("no picks")
    assert_problems(check(settings), "Near_5-15deg.sgy: no such", "not SEG-Y", "top.dat")


@pytest.mark.parametrize(
    ("section", "problem"),
    [
        ({"wavelet": {"ricker": 200}}, "wavelet.ricker"),
        ({"maps": {"top": 3000}}, "maps"),
        ({"maps": {"top": "notes.txt"}}, "notes.txt"),
        ({"velocity": {"path": "notes.txt"}}, "notes.txt"),
        ({"monitors": [{"name": "later", "gathers": "top.dat"}]}, "top.dat"),
        ({"catalog": {"reservoir": {"max_vshale": 0.01}}}, "catalog.reservoir"),
        ({"background": {"volumes": {"FILL_IN": "full_stack.sgy"}}}, "FILL_IN"),
        ({"background": {"source": "velocity"}}, "needs a `velocity`"),
    ],
)
def test_each_section_is_checked(settings, check, section, problem):
    assert_problems(check(settings | section), problem)


def test_nothing_is_written_beside_the_inputs(field, config, monkeypatch):
    monkeypatch.chdir(field)
    before = {path: path.stat().st_mtime_ns for path in [field, *field.rglob("*")]}
    assert not check_configuration(config).problems
    assert {path: path.stat().st_mtime_ns for path in [field, *field.rglob("*")]} == before


def test_a_well_in_a_hole_and_duplicates_are_told(field, settings, check):
    fields = line_fields(np.arange(10, 22), np.arange(100, 130, 2), [10, 30], turn=15) | {109: 900}
    fields = some_of(fields, np.append(np.flatnonzero(fields[189] != 19), 0))
    write_segy(field / "gathers.sgy", waves(len(fields[37]), 120), fields)
    findings = check(settings | {"seismic": {"gathers": "gathers.sgy"}, "background": None})
    told = "\n".join(findings.warnings)
    assert "no live trace at inline 19, crossline 120" in told and "duplicate" in told
    assert not findings.problems

    fields = some_of(fields, (fields[189] < 13) | (fields[193] < 108))
    write_segy(field / "gathers.sgy", waves(len(fields[37]), 120), fields)
    findings = check(settings | {"seismic": {"gathers": "gathers.sgy"}, "background": None})
    assert_problems(findings, "no live trace at inline 19, crossline 120")


def test_a_sample_of_the_headers_causes_no_false_error(field, settings, check, monkeypatch):
    fields = line_fields(np.arange(1, 401), np.arange(1, 301), [20]) | {109: 1000}
    path = write_segy(field / "large.sgy", waves(120_000, 24), fields)
    well = settings["wells"][0] | {"x": None, "y": None}
    large = {"seismic": {"stacks": [{"path": "large.sgy", "angle": 20}]}}
    findings = check(large | {"wells": [well | {"inline": 203, "crossline": 77}]})
    assert not findings.problems and "only a sample" in findings.notes[-1]

    unseen = np.setdiff1d(np.arange(60_000, 70_000), open_segy(path).sampled_traces(1 << 15, 512))[
        0
    ]
    fields[193][unseen], fields[181][unseen] = 340, 100 * (430_000 + 12.5 * 340)
    write_segy(path, waves(120_000, 24), fields)
    lonely = large | {"wells": [well | {"inline": int(fields[189][unseen]), "crossline": 340}]}
    assert not check(lonely).problems
    assert_problems(check(large | {"wells": [well | {"inline": 9, "crossline": 999}]}), "outside")

    monkeypatch.setattr(checking, "CONFIRMED_UP_TO", 0)
    findings = check(lonely)
    assert not findings.problems and "to judge by the sample" in findings.warnings[-1]

import json

import pytest
from support.text_files import save

from rockcube.formats.settings import read_settings
from rockcube.messages import DataWarning, InputError

CLEAN = {"wells": [{"name": "W 1", "logs": "a.las"}], "window": ["-5", "20"]}


@pytest.fixture
def read(tmp_path):
    return lambda text, **form: read_settings(save(tmp_path / "config.yaml", [text], **form))


@pytest.mark.parametrize(
    "text",
    [
        "wells:\n\t- name: W 1\n\t  logs: a.las\nwindow:\t[-5, 20]",
        "wells:\n\t- name: W 1\n\t\tlogs: a.las\nwindow: [-5,20]",
        "wells:\n  - name: W 1\n\tlogs: a.las\nwindow: [-5, 20]",
        "wells:\n\xa0\xa0- name:\xa0“W 1”\n    logs: ‘a.las’\nwindow: [−5, 20]",
        "```yaml\n---\nwells: [{name: W 1, logs: a.las}]\nwindow: [-5, 20]\n```",
        "wells: [{<<: &a {name: W 1, logs: b.las}, logs: a.las}]\nwindow: [-5, 20]",
        json.dumps({**CLEAN, "window": [-5, 20]}, indent="\t"),
    ],
)
def test_forms_of_one_configuration(read, text):
    assert read(text, encoding="utf-16", newline="\r\n") == CLEAN


@pytest.mark.parametrize("text", ["NO", "007", "1_10", "15.10", "2020-01-01", "1e-3", "12:30"])
def test_values_keep_their_text(read, text):
    assert read(f"name: {text}\nkb:\nx: 'null'") == {"name": text, "kb": None, "x": "null"}


def test_windows_paths_keep_their_backslashes(read):
    settings = read(r'{a: "C:\new\table.las", b: "C:\\new\\table.las", c: "Bj\u00f8rn"}')
    assert settings == {"a": r"C:\new\table.las", "b": r"C:\new\table.las", "c": "Bjørn"}


def test_letters_from_a_code_page_are_warned_of(read):
    with pytest.warns(DataWarning, match="'Bjørn' is read as Windows-1252"):
        assert read("name: Bjørn", encoding="cp1252") == {"name": "Bjørn"}


def test_minified_json_is_not_mistaken_for_decimal_commas(read):
    assert read('{"a":[4,36,40],"b":1}') == {"a": ["4", "36", "40"], "b": "1"}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("a: 1\nb: 2\na: 3", "'a' is given twice, on lines 1 and 3"),
        ("a: [4,5, 36,5]", "'4,5' on line 1"),
        ("a: {depth: 2153,5, time: 2047}", "'2153,5' on line 1"),
        ("a: 1\nb: [1, 2\nc: 3", "line 3.*line 2"),
        ("a: 1\n  b: 2", "line 2"),
        ("a:\n  b:\n\tc: 1", "line 3 is indented with a tab"),
        ("a: 1\n---\nb: 2", "several documents"),
        ("# nothing", "no keys"),
        ("a: &a [*a]", "nesting"),
        ("a: " + "[" * 5000, "nesting"),
        ("#" * 5_000_000, "limit"),
    ],
    ids=lambda value: value[:20],
)
def test_faults_are_named(read, text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)

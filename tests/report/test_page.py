"""The report of a real run: in a browser, and as the workflow keeps it up to date."""

import re
import shutil
from dataclasses import replace

import pytest
from support.report_pages import AWKWARD, section_keys, words
from support.workflow import SMALL, make_field, read_config, rockcube, run, save_config

from rockcube.demo.field import write_gathers
from rockcube.workflow import fingerprints, places

AT_WELLS = ["verdict", "survey", "conditioning", "petrophysics", "ties", "rock-physics"]
MONITOR = "<i>2030 & after"


@pytest.fixture(scope="module")
def output(tmp_path_factory):
    folder = tmp_path_factory.mktemp("report") / "a <folder> & spaces"
    field = replace(SMALL, wells=(replace(SMALL.wells[0], name=AWKWARD), *SMALL.wells[1:]))
    config = make_field(
        folder / "inputs",
        field,
        catalog={"pseudowells": 24},
        uncertainty={"realizations": 2},
        maps={"top": "top.txt", "base": "base.txt"},
        monitors=[{"name": MONITOR, "gathers": "monitor.sgy"}],
    )
    write_gathers(field, folder / "inputs" / "monitor.sgy", noise_seed=1)
    run(config, folder)
    shutil.copy(folder / "report.html", folder / "first.html")
    return folder


@pytest.fixture(params=[1366, 390], ids=["laptop", "phone"])
def page(request, browser, output):
    """The open report. The test fails if it logs anything, or asks for anything but itself."""
    tab, faults = browser.new_page(viewport={"width": request.param, "height": 800}), []
    address = (output / "first.html").as_uri()
    tab.on("console", lambda message: faults.append(message.text))
    tab.on("pageerror", faults.append)
    tab.on("request", lambda asked: asked.url == address or faults.append(asked.url[:80]))
    tab.goto(address)
    yield tab
    tab.close()
    assert not faults


def test_the_page_is_whole_fits_the_screen_and_keeps_names_as_text(page):
    assert page.eval_on_selector_all("section", "all => all.map(s => s.id)") == [
        *AT_WELLS, "catalog", "basis", "tuning", "sections", "fences", "logs", "residuals",
        "realizations", "pay", "time-lapse", "ranking", "repeat",
    ]  # fmt: skip
    assert page.evaluate("[...document.images].every(image => image.naturalWidth > 0)")
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    assert page.inner_text("h1") == "a <folder> & spaces"
    assert AWKWARD in page.locator("#ties td").all_inner_texts()
    assert AWKWARD in page.locator("#survey .tag").all_text_contents()
    assert MONITOR in page.locator("#time-lapse td").all_inner_texts()
    page.get_by_role("link", name="Repeat this run").click()
    page.get_by_text("Configuration", exact=True).click()
    assert AWKWARD in page.inner_text("#repeat pre")


def test_the_controls_step_through_frames_and_enlarge_panels(page):
    steps = page.locator("#sections .steps").first
    frame, chosen = steps.locator(".frame:visible"), steps.locator("select")

    def showing():
        return chosen.input_value(), frame.locator("img").nth(1).get_attribute("src")

    opening = showing()
    steps.get_by_label("next inline").click()
    assert int(showing()[0]) == int(opening[0]) + 1
    assert showing()[1] != opening[1]
    steps.get_by_label("previous inline").click()
    assert showing() == opening
    steps.locator("input").press("Home")
    steps.get_by_label("previous inline").click()
    assert showing()[0] == "101"
    chosen.select_option(opening[0])
    assert showing() == opening

    area = frame.locator(".area").first
    width = area.bounding_box()["width"]
    area.click()
    steps.get_by_label("next inline").click()
    assert area.bounding_box()["width"] > 2 * width

    page.locator("#logs select").select_option(AWKWARD)
    assert page.locator("#logs .frame").first.is_visible()


def test_an_unchanged_run_keeps_its_report_and_a_changed_one_drops_old_sections(output):
    config, report = output / "inputs" / "config.yaml", output / "report.html"
    written = report.stat().st_mtime_ns
    assert "Nothing to be done" in rockcube("run", config, "--output", output).stdout
    assert report.stat().st_mtime_ns == written

    settings = {key: read_config(config)[key] for key in ("seismic", "wells", "background")}
    trial = save_config(config.with_name("trial.yaml"), settings | {"trial": {"fences": True}})
    summary = run(trial, output)
    page = report.read_text(encoding="utf-8")
    assert section_keys(page) == [
        *AT_WELLS,
        "basis",
        "tuning",
        "fences",
        "logs",
        "ranking",
        "repeat",
    ]
    score = summary["scores"]["seis2rock"]["Blind"]["porosity"]
    gain = 1 - score["error"] / score["background_error"]
    assert f"porosity ({gain:.0%} less error)" in words(page)
    assert "This is a trial" in words(page)


@pytest.mark.parametrize("edited", ["templates/style.css", "marks.py", "sections/ties.py"])
def test_editing_the_report_reruns_only_the_report(edited, tmp_path, monkeypatch):
    scripts = sorted((places.workflow_folder() / "scripts").glob("*.py"))

    def marks(copy, addition):
        shutil.copytree(fingerprints.PACKAGE, copy, ignore=shutil.ignore_patterns("__pycache__"))
        with (copy / "report" / edited).open("a") as file:
            file.write(addition)
        with monkeypatch.context() as patch:
            patch.setattr(fingerprints, "PACKAGE", copy)
            return {
                script.stem: fingerprints.code_fingerprint(
                    shutil.copyfile(script, copy / script.name)
                )
                for script in scripts
            }

    before, after = marks(tmp_path / "before", ""), marks(tmp_path / "after", "\n")
    changed = {name for name in before if before[name] != after[name]}
    assert "draw_wells" in changed
    assert all(re.fullmatch("draw_.*|write_report", name) for name in changed)

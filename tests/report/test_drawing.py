"""Colour maps, axes, escaping and the sharing out of the file's size."""

import re

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image, ImageCms
from support.report_pages import AWKWARD, images, words

from rockcube.report.blocks import Code, Heading, Items, Section, Steps, Table, Text
from rockcube.report.colours import LEVELS, MAPS, Categories, Shades, colour_map
from rockcube.report.marks import Curve, Raster, Tag
from rockcube.report.plots import Panel, Plot
from rockcube.report.rendering import ALLOWANCES, render_section
from rockcube.report.scales import Scale, shades

UNIT = Scale("x", 0, 1)


def render(*blocks, key="ties"):
    return render_section(Section(key, "", blocks)).html


def noise(side):
    raster = Raster(np.random.default_rng(0).random((side, side)), Shades("", 0, 1))
    return Plot([[Panel("noise", UNIT, UNIT, raster=raster)]])


@pytest.mark.parametrize("name", MAPS)
def test_colour_maps_have_even_steps_of_cie_lightness(name):
    profiles = ImageCms.createProfile("sRGB"), ImageCms.createProfile("LAB")
    lab = ImageCms.profileToProfile(
        Image.fromarray(colour_map(name)[None]), *profiles, outputMode="LAB"
    )
    lightness = np.asarray(lab)[0, :, 0] / 2.55
    for half in (lightness[:32], lightness[31:]) if name == "signed" else (lightness,):
        straight = np.linspace(half[0], half[-1], len(half))
        assert np.abs(half - straight).max() < 3
        assert np.ptp(half) > 60


@given(st.floats(-1e7, 1e7), st.floats(0, 1e7))
def test_ticks_say_the_value_at_their_place(low, width):
    low, width = round(low, 9), round(width, 9)
    scale = Scale.around("x", [low, low + width, np.nan])
    ticks = scale.ticks()
    assert 2 <= len(ticks) <= 7
    for place, text in ticks:
        found = (float(text.replace("−", "-")) - scale.start) / (scale.end - scale.start)
        assert found == pytest.approx(place, abs=1e-3)


def test_a_curve_is_placed_on_its_axes_and_broken_at_gaps():
    curve = Curve([1, 10, np.nan, 100, 100], [1000, 1100, 0, 1200, 1050])
    path = curve.path(Scale("", 1, 100, log=True), Scale("time", 1200, 1000))
    assert path == "M0 0 500 500M1000 1000 1000 250"


@pytest.mark.parametrize("values", [[0.0, 0.0], [1.0, 1.0], [np.nan, np.nan]])
@pytest.mark.parametrize("name", MAPS)
def test_constant_and_empty_images_are_drawn(values, name):
    values = np.array([values])
    raster = Raster(values, shades("x", [values], name))
    (image,) = images(render(Plot([[Panel("flat", UNIT, UNIT, raster=raster)]])), "flat")
    assert np.all((image == LEVELS) == np.isnan(values.T))


def test_text_stays_text_in_every_block():
    name = AWKWARD + '"><script>'
    scale, raster = Scale(name, 0, 1), Raster(np.zeros((2, 2)), Categories([name]))
    panel = Panel(name, scale, scale, [Curve([0], [0], label=name)], raster, [Tag(0, 0, name)])
    blocks = [Heading(name), Text(name), Items([name], name), Code(name, name)]
    blocks += [Table([name], [[name]], name), Plot([[panel]], name)]
    page = render(Steps(name, [name, name], lambda index: blocks))
    assert "<b>11" not in page
    assert "<script" not in page
    assert words(page).count(name) == 3 + 2 * 16


def test_frames_stop_at_the_allowance_and_the_most_wanted_are_kept():
    names = [f"well {number}" for number in range(200)]
    page = render(Steps("well", names, lambda index: [noise(200)], range(199, -1, -1)))
    shown = re.findall(r"<option[^>]*>([^<]*)", page)
    assert 0.9 < len(page.encode()) / (1000 * ALLOWANCES["ties"]) <= 1
    assert shown == names[-len(shown) :]
    assert "<option selected>well 199" in page
    assert f"Showing {len(shown)} of 200" in page


def test_what_does_not_fit_is_left_out_and_said_to_be():
    page = render(
        noise(600), Text("after"), Steps("well", ["A"], lambda _: [noise(600)]), key="basis"
    )
    assert "<img" not in page
    assert words(page).count("left out") == 2
    assert "after" in page


def test_the_allowances_leave_room_for_the_page_itself():
    assert sum(ALLOWANCES.values()) + 100 < 15_000

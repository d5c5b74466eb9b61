import numpy as np
import pytest
from numpy.testing import assert_allclose
from support.text_files import no_doubts

from rockcube.formats.units import convert, recognise
from rockcube.messages import DataNote, InputError

SPREAD = np.linspace(0.8, 1.2, 9, dtype=np.float32)


@pytest.mark.parametrize(
    ("quantity", "written", "meant"),
    [
        ("porosity", 25, 0.25),
        ("density", 2300, 2.3),
        ("density", 143.58, 2.3),
        ("vp", 3, 3000),
        ("vp", 5000, 5000),
        ("vp", 10000, 3048),
        ("vp", 100, 3048),
        ("vp", 400, 2500),
        ("vs", 1.4, 1400),
        ("vs", 5000, 1524),
    ],
)
def test_a_unit_is_recognised_with_a_note(quantity, written, meant):
    with pytest.warns(DataNote, match="no unit"), no_doubts():
        values = convert(written * SPREAD, quantity, None, "cube")
    assert values.dtype == np.float32
    assert_allclose(np.median(values), meant, rtol=1e-3)


@pytest.mark.parametrize(
    ("quantity", "value"), [("sw", 0.8), ("vs", 900), ("vs", 1900), ("vp", 3000)]
)
@pytest.mark.filterwarnings("error")
def test_the_only_reading_needs_no_note_if_it_is_the_usual_unit(quantity, value):
    assert_allclose(np.median(convert(value * SPREAD, quantity, None, "cube")), value, rtol=1e-3)


@pytest.mark.parametrize(("quantity", "written"), [("vp", 5800), ("vp", 170), ("density", 23)])
def test_values_that_fit_two_units_or_none_are_refused(quantity, written):
    with pytest.raises(InputError, match="`units`"):
        recognise(written * SPREAD, quantity, None, "cube")


def test_a_stated_unit_settles_it_and_leaves_the_input_alone():
    values = 5800 * SPREAD
    with no_doubts():
        assert not np.shares_memory(convert(values, "vp", "m/s", "cube"), values)
        assert_allclose(convert(values, "vp", "Feet per second", "cube"), values * 0.3048)
        slowness = recognise(170 * SPREAD, "vp", "µs/ft", "cube")
    assert_allclose(slowness(np.array([100.0, 0.0])), [3048, np.nan])

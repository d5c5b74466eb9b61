import numpy as np
import pytest
from support.workflow import PROPERTIES, make_field

import rockcube


def test_arrays_from_a_run_invert_to_that_runs_result(tmp_path):
    results = rockcube.run(make_field(tmp_path / "in", wavelet={"ricker": 27}), tmp_path / "out")
    assert rockcube.open_results(tmp_path / "out").summary == results.summary
    found = rockcube.estimate(
        results.gathers().transpose("time", ...),
        {name: results.well(name) for name in ("A", "B")},
        background=results.background(),
        settings={"wavelet": {"ricker": 27}},
    )
    expected = results.properties()
    for name in PROPERTIES:
        assert np.sqrt(((found[name] - expected[name]) ** 2).mean()) < 0.003
    np.testing.assert_allclose(found.x, expected.x)
    with pytest.raises(rockcube.InputError, match="no such result"):
        results.properties("mdn")


def test_faults_are_raised_as_rockcubes_own_errors(tmp_path):
    with pytest.raises(rockcube.InputError, match="no finished run"):
        rockcube.open_results(tmp_path)
    with pytest.raises(rockcube.InputError, match="wells"):
        rockcube.run({"seismic": {"gathers": "a.sgy"}}, tmp_path)
    with pytest.raises(rockcube.RunFailed, match=r"a\.sgy"):
        rockcube.run(
            {"seismic": {"gathers": "a.sgy"}, "wells": [{"name": "A", "logs": "a"}]}, tmp_path
        )

"""The whole workflow on an untidy copy of a survey, against the survey as it is."""

import numpy as np
from support.segy_files import SegyForm
from support.text_files import LasForm
from support.untidy_survey import LOST, UntidySurvey
from support.workflow import PROPERTIES, relative_errors, results, run, save_config


def invert(survey):
    run(save_config(survey.folder / "config.yaml", survey.settings), survey.folder / "out")
    return results(survey.folder / "out")


def test_the_form_of_the_files_and_their_holes_leave_the_result_alone(shared_data, tmp_path):
    tidy = invert(UntidySurvey(shared_data, tmp_path / "tidy").changed(wavelet=None))
    survey = UntidySurvey(shared_data, tmp_path / "untidy")
    shuffled = np.random.default_rng(0).permutation(np.flatnonzero(~survey.lost))
    form = SegyForm(order="<", format=3, encoding="ascii", extended=1, interval_in=("trace",))
    survey.gathers(form, peak=-30_000, keep=shuffled).in_depth()
    untidy = invert(survey.imperial_logs(LasForm("1.2", wrapped=True, encoding="utf-16")))

    np.testing.assert_array_equal(untidy.depth, tidy.time)
    live = ~np.isin(untidy.crossline, LOST)
    for name in PROPERTIES:
        difference = untidy[name].values - tidy[name].values
        assert np.isnan(difference[:, ~live]).all()
        assert np.sqrt(np.mean(difference[:, live] ** 2)) < 0.006
    truth = np.load(shared_data / "smeaheia" / "truth.npz")
    errors = relative_errors(
        untidy.isel(crossline=live), {n: truth[n][:, live] for n in PROPERTIES}
    )
    assert (errors < [0.121, 0.125, 0.072]).all()

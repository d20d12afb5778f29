"""The report on one trial, without the streams and looks that the product puts around it."""

from randscope.analysis.examining import run_checks
from randscope.analysis.report import conclude


def report_on(trial):
    return conclude(trial, list(run_checks(trial)))

"""Two threads must give what one would, errors and cancelling included."""

import threading
from contextlib import closing

import numpy as np
import pytest

from analysis.reporting import report_on
from randscope.analysis.checks.trial import Trial
from randscope.analysis.two_cores import SharedJobs
from randscope.core.errors import Cancelled
from randscope.core.types import no_progress


def test_two_jobs_run_at_once_and_an_error_reaches_the_caller():
    both = threading.Barrier(2, timeout=30)
    jobs = [lambda _: both.wait(), lambda _: both.wait(), lambda _: 1 / 0]
    with closing(SharedJobs(jobs, share=True)) as shared, pytest.raises(ZeroDivisionError):
        for index in range(3):
            shared.result(index, no_progress)


def test_closing_calls_the_other_thread_off():
    started, stopped, ran = threading.Event(), threading.Event(), []

    def endless(progress):
        started.set()
        with pytest.raises(Cancelled):
            while True:
                progress(0)
        stopped.set()

    with closing(SharedJobs([endless, ran.append], share=True)):
        assert started.wait(30)
    assert stopped.wait(30) and not ran


def test_a_report_is_the_same_on_one_core_and_on_two(monkeypatch):
    u = np.random.default_rng(1).random(3000)
    u[7], u[2000:2100] = np.nan, u[100:200]
    reports = []
    for least in (1, 10**9):
        monkeypatch.setattr("randscope.analysis.examining.WORTH_SHARING", least)
        reports.append(
            [(t.id, t.p_value, t.meaning) for t in report_on(Trial.of_uniforms(u)).tests]
        )
    assert reports[0] == reports[1]

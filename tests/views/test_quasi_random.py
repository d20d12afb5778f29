"""Pictures of Sobol's and Halton's points, and the claims of their lesson."""

import json
import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import qmc

import randscope
from randscope.analysis.checks.trial import Trial
from randscope.analysis.examining import run_checks
from randscope.analysis.quasi_random import even_by_design
from randscope.analysis.report import conclude
from randscope.cli.main import main
from randscope.engine.run import still
from randscope.scenes.lessons import find_lesson
from randscope.streams.sources import Sources
from support import figure_of, marks, scene


def cloud_of(shown):
    return still(shown, Sources()).tracks[0].points.T


def scipys(d, count):
    return qmc.Halton(d, scramble=False).random(count)


def step(number, words):
    found = find_lesson("quasi").steps[number - 1]
    assert words in found.caption
    return found.scene


@pytest.mark.parametrize(
    ("view", "spec", "d", "shown"),
    [("cloud2d", "halton", 2, 2), ("cloud3d", "halton", 3, 3), ("cloud2d", "halton:d=5", 5, 2)],
)
def test_a_cloud_shows_whole_points(view, spec, d, shown):
    points = cloud_of(scene(view, spec, count=300))
    assert points == pytest.approx(scipys(d, 300 // d)[:, :shown], abs=1e-7)


def test_a_sampler_gets_a_whole_point_for_each_attempt():
    figure = figure_of(scene("histogram", "halton", "normal-box-muller", 2000))
    expected = randscope.stream("halton:d=2", sampler="normal-box-muller").take(2000)
    assert figure.facts["mean"] == pytest.approx(expected.mean())
    assert "cuts across" not in figure.sentence
    misfit = figure_of(scene("histogram", "halton:d=3", "normal-box-muller", 2000))
    assert "cuts across points with d = 3" in misfit.sentence


@pytest.mark.parametrize(("shape", "d"), [("circle", 2), ("sphere", 3)])
def test_pi_takes_its_own_dimension_in_the_window_and_on_the_command_line(shape, d, capsys):
    inside = int(np.sum(((2 * scipys(d, 3000) - 1) ** 2).sum(axis=1) <= 1))
    assert figure_of(scene("pi", "halton", count=3000, shape=shape)).facts["inside"] == inside
    main(["pi", "-g", "halton", "--dim", str(d), "-n", "3000", "--json"])
    printed = json.loads(capsys.readouterr().out)
    assert (printed["inside"], printed["stderr"]) == (inside, None)


@pytest.mark.parametrize(
    ("view", "settings"),
    [
        ("pi", {}),
        ("histogram", {}),
        ("histogram", {"curve": "qq"}),
        ("sequence", {}),
        ("cloud2d", {}),
    ],
)
def test_only_random_numbers_get_a_band(view, settings):
    def banded(generator):
        figure = figure_of(scene(view, generator, count=2000, **settings))
        return bool(marks(figure, "95% band")) or "±" in figure.sentence + figure.headline

    assert banded("mt19937") and not banded("sobol")


def report_as_if_by_design(spec):
    trial = Trial.of_uniforms(randscope.stream(spec).take(6000))
    return conclude(trial, even_by_design(list(run_checks(trial))))


@pytest.mark.parametrize("spec", ["sobol", "halton:d=8"])
def test_the_report_finds_them_too_even_and_gives_their_purpose(spec):
    report = report_as_if_by_design(spec)
    (finding,) = report.findings
    assert "too even" in finding.statement and "purpose" in finding.statement
    assert np.ptp(finding.evidence.observed) < np.ptp(finding.evidence.expected) / 2
    assert not any(getattr(test.evidence, "band", None) for test in report.tests)


def test_a_claim_to_be_even_finds_nothing_by_itself():
    assert report_as_if_by_design("pcg64").verdict == "pass"


def test_lesson_each_cell_holds_one_point():
    sobol, random = (
        np.histogram2d(*track.points, 32, [(0, 1)] * 2)[0]
        for track in still(step(1, "exactly one of these 1,024"), Sources()).tracks
    )
    assert np.all(sobol == 1)
    assert random.sum() == 1024 and np.mean(random == 0) > 0.3


def test_lesson_each_value_halves_a_widest_gap():
    x = still(step(2, "0, ½, ¼, ¾, ⅛"), Sources()).tracks[0].values
    assert x[:5].tolist() == [0, 1 / 2, 1 / 4, 3 / 4, 1 / 8]
    for n in range(1, len(x)):
        ends = np.sort([*x[:n], 1])
        gaps = np.diff(ends)
        assert x[n] in (ends[:-1] + gaps / 2)[gaps == gaps.max()]


def test_lesson_the_error_falls_faster_than_the_random_law():
    shown = step(3, "over 100 times below")
    figure = figure_of(shown)
    sobol, _ = marks(figure, "|estimate − π|")
    assert figure.facts["misses"] < 1 / 100
    assert np.polyfit(np.log(sobol.x[20:]), np.log(sobol.y[20:]), 1)[0] < -0.65  # theory: −3/4
    assert figure.panels[1].y == figure.panels[3].y
    sphere = figure_of(replace(shown, compare=None).with_settings("pi", {"shape": "sphere"}))
    assert figure.facts["misses"] < sphere.facts["misses"] < 0.1


def test_lesson_no_bin_is_far_off():
    run = still(step(4, "more than two values, where chance is off by about ten"), Sources())
    sobol, random = (track.histogram.cells[1:-1] - 100 for track in run.tracks)
    assert np.abs(sobol).max() <= 2 and math.isclose(random.std(), 10, rel_tol=0.1)


def test_lesson_points_that_are_regrouped_give_four():
    figure = figure_of(step(5, "one of two lines inside the circle, so π comes out as 4"))
    assert figure.facts["estimate"] == 4 and "set d = 2" in figure.sentence
    x, y = randscope.stream("sobol:d=1").take(20_000).reshape(-1, 2).T
    assert set((y - x).tolist()) == {-0.5, 0.5}

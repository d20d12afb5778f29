"""Testing on beyond the first block, here with small blocks. All are seeded.

A sound stream has a finding at some later look about once in 6,000 seeds.
"""

import numpy as np
import pytest
from scipy import stats

from randscope.analysis.checks import CHECKS
from randscope.analysis.checks.invalid import INVALID
from randscope.analysis.checks.results import Check, Outcome, Running, Stage
from randscope.analysis.checks.trial import Trial
from randscope.analysis.examining import run_checks
from randscope.analysis.looks import Looks
from randscope.analysis.reference import equally_likely, fair_draws, named
from randscope.analysis.report import conclude_looks
from randscope.core.types import no_progress
from randscope.figure.layout import Rect
from randscope.samplers import make_sampler
from randscope.views.evidence import evidence_panels
from randscope.views.evidence.growth import growth_panel
from support import PAGE

FIRST, ALL = 2**13, 2**19
GOING_ON = [check for check in CHECKS if check.running]
WORDS = tuple(f"word {k}" for k in range(1000))
NORMAL = named(make_sampler("normal-polar").target, "normal", np.empty(0))


def rng():
    return np.random.default_rng(1)


def uniforms(u):
    return Trial.of_uniforms(u)


def dice(x):
    return Trial(x, "integers", equally_likely(1, 6))


def words(x):
    return Trial(x, "integers", equally_likely(0, 2**32 - 1))


def normals(x):
    return Trial(x, "samples", NORMAL)


def shuffles(x):
    return Trial(x, "draws", fair_draws(equally_likely(0, 3), 4, 0))


def report_on(trial, checks=GOING_ON):
    first = trial.head(FIRST)
    looks = Looks(first, list(run_checks(first, checks=checks)))
    list(looks.begin())
    while looks.count < trial.count:
        for block in np.split(trial.values[looks.count : 2 * looks.count], 4):
            looks.add(block)
        looks.look()
    return conclude_looks(looks, None)


def changed(x, where, to):
    x[where] = to
    return x


def now_and_then(share):
    return np.random.default_rng(2).random(ALL) < share


def decks():
    return rng().permuted(np.tile(np.arange(4), (ALL, 1)), axis=1)


def echo(z):
    return stats.norm.cdf((z + 0.015 * np.roll(z, 7)) / np.hypot(1, 0.015))


FAULTS = {
    "shape": (lambda: uniforms(rng().random(ALL) ** 1.015), "Too many values"),
    "frequencies": (
        lambda: dice(changed(rng().integers(1, 7, ALL), now_and_then(0.006), 6)),
        "6 comes up",
    ),
    "bit-bias": (
        lambda: words(rng().integers(0, 2**32, ALL) | 2**9 * now_and_then(0.015)),
        "Bit 9 is 1 in 50.",
    ),
    "autocorrelation": (lambda: uniforms(echo(rng().normal(size=ALL))), "at lag 7"),
    "drift": (lambda: normals(rng().normal(size=ALL) + np.linspace(-0.02, 0.02, ALL)), "rises"),
    "tails": (lambda: normals((z := rng().normal(size=ALL)) / (1 + (z > 3.8))), "upper tail"),
    "order": (lambda: shuffles(changed(decks(), now_and_then(0.005), range(4))), "favours"),
    "invalid": (
        lambda: uniforms(changed(rng().random(ALL), [99_999, 400_000], np.nan)),
        "2 values of 524,288 are NaN; the first is at value 100,000",
    ),
    "stuck": (
        lambda: uniforms(changed(rng().random(ALL), slice(131_000, 131_100), 0.25)),
        "0.25 from value 131,001 to 131,100: 100 in a row",  # across two blocks
    ),
    "period": (lambda: dice(np.resize(rng().integers(1, 7, 100_003), ALL)), "100,003 values earl"),
    "copies": (
        lambda: uniforms(changed(u := rng().random(ALL), slice(300_000, 301_000), u[5000:6000])),
        "near value 300,",
    ),
}


@pytest.mark.parametrize("name", FAULTS)
def test_a_fault_that_the_first_block_cannot_show_is_found_later(name):
    make, phrase = FAULTS[name]
    report = report_on(make())
    (finding,) = report.findings
    assert finding.id == name and phrase in finding.statement
    assert report.count == ALL and FIRST < report.first_failure[0] <= ALL
    assert evidence_panels(finding.evidence, PAGE, Rect(0, 0, 900, 500))


SOUND = [
    lambda: uniforms(rng().random(ALL).round(2)),
    lambda: dice(rng().integers(1, 7, ALL)),
    lambda: words(rng().integers(0, 2**32, ALL)),
    lambda: normals(rng().normal(size=ALL)),
    lambda: shuffles(decks()),
    lambda: Trial(rng().integers(0, 1000, ALL), "symbols", equally_likely(0, 999, WORDS)),
]


@pytest.mark.parametrize("make", [*SOUND, lambda: uniforms(rng().random(ALL))])
def test_a_block_may_hold_as_little_as_one_value(make):
    trial = make()
    first = trial.head(FIRST)
    looks = Looks(first, list(run_checks(first, checks=GOING_ON)))
    list(looks.begin())
    for size in np.repeat([1, 2, 3, 5], 9):
        looks.add(trial.values[looks.count : looks.count + size])
    looks.look()
    assert conclude_looks(looks, None).verdict == "pass"


@pytest.mark.parametrize("make", SOUND)
def test_sound_values_pass_every_look(make):
    report = report_on(make())
    assert report.verdict == "pass" and report.first_failure is None
    assert [look.values for look in report.looks] == [2**k for k in range(6, 20)]


@pytest.mark.parametrize("id", ["equidistribution", "gap", "maximum-of-t", "bit-bias", "shape"])
def test_sums_over_blocks_are_the_sums_over_the_whole(id):
    check, u = next(c for c in CHECKS if c.id == id), rng().random(2**16)
    first = uniforms(u[: 2**15])
    running = check.running(first)
    for block in (first, first.followed_by(u[2**15 : 50_000], 2**15), uniforms(u[50_000:])):
        running.add(block)
    assert running.outcome().p_value == check.run(uniforms(u), no_progress).p_value


def test_all_the_later_looks_share_one_chance_of_a_false_alarm():
    """A look raises one with chance 10⁻⁵ divided by its factor, and Σ 1/(k(k + 1)) < 1."""

    class Constant(Running):
        def add(self, block):
            pass

        def outcome(self):
            return Outcome(1e-9, "")

    check = Check("constant", "", Stage.BATTERY, Constant.at_once, running=Constant)
    looks = Looks(uniforms(rng().random(64)), [(c, Outcome(0.5, "")) for c in (INVALID, check)])
    list(looks.begin())
    for _ in range(200):
        looks.look()
    assert 0.99 < sum(1e-9 / look.p_values["constant"] for look in looks.history[1:]) < 1


def test_the_chart_shows_the_evidence_growing_and_rings_the_first_failure():
    report = report_on(FAULTS["shape"][0]())
    values, test = report.first_failure
    marks = growth_panel(report, PAGE, Rect(0, 0, 900, 500)).marks
    line = next(mark for mark in marks if mark.label == test.name)
    assert line.x[np.argmax(line.y > 10)] == values and line.y[line.x <= FIRST].max() < 5
    assert f"first fails at {values:,}" in marks[-1].text

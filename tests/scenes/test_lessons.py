"""Plays every step of every lesson to its end, and checks what its caption claims."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy import ndimage, stats

import randscope
from randscope.scenes.lessons import find_lesson, lesson_ids
from randscope.views import league
from scenes import bug_files
from support import figure_of, ink, marks, streaks

WITH_THEIR_OWN_FILES = ("quasi", "shuffles", "predict")


def fits(f):
    return f.facts["p_value"] > 1e-3


def integers(f, m):
    return [round(u * m) for u in f.facts["first"]]


def uncorrelated(f):
    return abs(f.facts["correlation"]) < 0.03 and streaks(f) == 1


def peaks(f):
    counts = np.array([row[2] for row in f.data.rows()])[1:-1]
    return int(np.argmax(np.abs(np.fft.rfft(counts - counts.mean()))))


def has_a_hole(f):
    empty = ndimage.binary_erosion(ink(f) == 0, iterations=25)
    return empty[60:-60, 60:-60].any()


def near_theory(f):
    return all(abs(wait["mean"] - 4) < wait["margin"] for wait in f.facts["waits"])


def together(f):
    first, second = f.panels[0].marks[0].high, f.panels[0].marks[1].y
    return np.corrcoef(first, second)[0, 1]


def randu_planes():
    sums = np.correlate(u_of("randu", 30_000), [9, -6, 1])
    assert np.all(sums % 1 == 0)
    return len(set(sums))


def u_of(spec, count):
    return randscope.stream(spec).take(count)


# For each step: the numbers that its caption must contain, and what must then be true.
CLAIMS = {
    "pseudo": [
        ("0.814723686393179", lambda f: f"{f.facts['first'][0]:.15f}" == "0.814723686393179"),
        ("0.417022004702574", lambda f: f.facts["first"][0] == np.random.RandomState(1).rand()),
        ("5 places", lambda f: [row[2] for row in f.data.rows()][:7] == f.facts["first"][5:]),
        ("", lambda f: f.facts["equal"] == 0 and abs(f.facts["correlation"]) < 0.07),
        ("exactly 1", lambda f: f.facts["equal"] == 2000 and f.facts["correlation"] == approx(1)),
    ],
    "toy-lcg": [
        (
            "13, 14, 27, 10",
            lambda f: integers(f, 31)[:4] == [13, 14, 27, 10] and f.facts["cycle"] == (0, 30),
        ),
        ("5, 4, 6, 2, 3, 1", lambda f: integers(f, 7) == [5, 4, 6, 2, 3, 1] * 2),
        ("full 10", lambda f: streaks(f) == 10),
        ("seed 0", lambda f: not any(f.facts["first"])),
        ("period 3", lambda f: f.facts["cycle"] == (0, 3)),
        ("16 values", lambda f: f.facts["cycle"] == (0, 16)),
    ],
    "randu": [
        ("", fits),
        ("", uncorrelated),
        ("", lambda f: streaks(f) == 1),
        ("15 planes", lambda f: streaks(f) >= 14 and randu_planes() == 15),
        ("5,265 of 10,000", lambda f: (f.facts["inside"], f.facts["estimate"]) == (5265, 3.159)),
        ("", lambda f: streaks(f, 0) > 10 and streaks(f, 1) == 1),
        ("17 lines", lambda f: streaks(f) == 17),
    ],
    "pi": [
        ("5,234", lambda f: f.facts["inside"] == 5234),
        ("π/4", lambda f: f.facts["inside"] / 10_000 == approx(math.pi / 4, abs=0.015)),
        ("100 times", lambda f: abs(f.facts["estimate"] - math.pi) < 0.001),
        ("715,827,882", lambda f: 3 * f.facts["points"] == 2**31 - 2 and f.facts["misses"] < 3),
    ],
    "c-rand": [
        (
            "12,768",
            lambda f: (
                marks(f, "samples")[0].high[:120].mean() / marks(f, "samples")[0].high[-60:].mean()
                == approx(2, abs=0.05)
            ),
        ),
        ("28 and 31", lambda f: streaks(f) == 2),
        ("bit 0 every 2", lambda f: f.facts["periods"][:2] == [2, 4]),
        ("ramp", lambda f: f.facts["correlation"] > 0.999),
        (
            "modern generators pass",
            lambda f: f.facts["verdicts"] == {"msvc": "fail", "pcg64": "pass"},
        ),
    ],
    "floats": [
        ("15 and 27", has_a_hole),
        ("just 15", lambda f: f.facts["toy_floats"] == 15),
        (
            "all 32",
            lambda f: (
                marks(f, "measured")[0].y[1::3]
                == approx(np.repeat(2.0 ** np.arange(-7, -3), 8), rel=0.05)
            ),
        ),
    ],
    "inversion": [
        ("u = 0.8 gives 1.6", lambda f: (f.facts["u"], round(f.facts["x"], 1)) == (0.8, 1.6)),
        ("", fits),
        ("10 tosses", lambda f: fits(f) and f.facts["mean"] == approx(5, abs=0.05)),
        ("16 values", lambda f: not fits(f) and sum(row[2] > 0 for row in f.data.rows()) == 16),
    ],
    "rejection": [
        ("78.5%", lambda f: f.facts["acceptance"] == approx(0.785, abs=0.008)),
        ("31.3%", lambda f: f.facts["acceptance"] == approx(0.313, abs=0.006)),
        ("100 bins", lambda f: fits(f) and f.facts["samples"] == 10**6),
        ("10,000", lambda f: abs(f.facts["correlation"]) < 0.03),
        ("64 uniforms", lambda f: round(2 / f.facts["acceptance"]) == 64),
    ],
    "normals": [
        ("±6", lambda f: "±6σ" in f.sentence and f"{f.facts['beyond_4']:.1e}" == "1.7e-05"),
        (
            "not 6.3×10⁻⁵",
            lambda f: f.facts["p_value"] < 1e-100 and f"{2 * stats.norm.sf(4):.1e}" == "6.3e-05",
        ),
        ("", fits),
        ("4.8%", lambda f: round(f.facts["outside"] / 1000, 1) == 4.8 and fits(f)),
        (
            "(65, 1, 4096)",
            lambda f: (
                np.all(
                    (u_of("lcg:a=65,c=1,m=4096", 9)[1:] - 65 * u_of("lcg:a=65,c=1,m=4096", 8)) % 1
                    == 1 / 4096
                )
                and f.facts["points"] == 2048
            ),
        ),
    ],
    "ziggurat": [
        (
            "r = 2.34",
            lambda f: any(getattr(mark, "text", "") == "r = 2.34" for mark in f.panels[0].marks),
        ),
        ("72.8%", lambda f: f.facts["core"] == approx(0.728, abs=0.01)),
        ("97.2%", lambda f: f.facts["core"] == approx(0.972, abs=0.002) and fits(f)),
    ],
    "spheres": [
        (
            "half",
            lambda f: (
                (f.facts["crowding"], f.facts["other_crowding"]) == approx((0.5, 0.25), abs=0.03)
            ),
        ),
        ("", lambda f: f.facts["crowding"] > 2 * f.facts["other_crowding"]),
        (
            "4 peaks",
            lambda f: peaks(f) == 4 and not fits(f) and f.facts["compare"]["p_value"] > 1e-3,
        ),
        ("3r²", lambda f: fits(f) and f.facts["mean"] == approx(0.75, abs=0.003)),
    ],
    "correlated": [
        ("ρ = 0.7", lambda f: f.facts["correlation"] == approx(0.7, abs=0.03)),
        ("", lambda f: f.facts["correlation"] == approx(-0.6, abs=0.02)),
        ("", lambda f: f.facts["drawn"] == 30_000 and marks(f, "density contours")),
        (
            "3 degrees",
            lambda f: fits(f) and f.facts["mean"] == approx(stats.chi(3).mean(), abs=0.01),
        ),
    ],
    "common-numbers": [
        ("approaches 4", lambda f: f.facts["identical"] and near_theory(f)),
        ("", lambda f: not f.facts["identical"] and near_theory(f)),
        ("", lambda f: not f.facts["identical"] and together(f) > 0.1),
        ("20-fold", lambda f: f.facts["variance_ratio"] > 20),
    ],
    "bugs": [
        ("64 comes four times", lambda f: "block of 64 values occurs four times" in f.sentence),
        ("same 250", lambda f: "repeats every 250 values" in f.sentence),
        ("1 and 6", lambda f: "1 and 6 come up half as often" in f.sentence),
        ("fair die", lambda f: f.facts["verdict"] == "pass"),
        ("46,656", lambda f: 6**6 % math.factorial(6) and "with any position" in f.sentence),
        ("infinite", lambda f: f.facts["findings"] == ["invalid"] and "infinite" in f.sentence),
    ],
}


@pytest.mark.parametrize("name", bug_files.FILES)
def test_the_data_of_the_bugs_are_what_their_mistakes_make(name):
    assert (bug_files.FOLDER / name).read_text().split() == bug_files.FILES[name]()


def test_every_step_has_a_claim_and_something_to_try():
    here = [name for name in lesson_ids() if name not in WITH_THEIR_OWN_FILES]
    assert {name: len(find_lesson(name).steps) for name in here} == {
        name: len(claims) for name, claims in CLAIMS.items()
    }
    assert all(step.to_try for name in lesson_ids() for step in find_lesson(name).steps)


@pytest.mark.parametrize(
    ("name", "index"), [(name, k) for name, claims in CLAIMS.items() for k in range(len(claims))]
)
def test_step(name, index, monkeypatch):
    # The whole table takes half a minute; the battery's own tests cover the other generators.
    monkeypatch.setattr(league, "GENERATORS", [league.GENERATORS[key] for key in ("msvc", "pcg64")])
    monkeypatch.setattr(league, "_standings", {})
    step, (words, holds) = find_lesson(name).steps[index], CLAIMS[name][index]
    assert words in step.caption
    assert holds(figure_of(step.scene))

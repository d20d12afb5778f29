"""What the things in a picture say of themselves. Expected values are NumPy's and SciPy's."""

from dataclasses import astuple, replace

import numpy as np
import pytest
from scipy import stats

import randscope
from randscope.figure.marks import Pointer
from randscope.streams.subject import Subject
from support import DATA, figure_of, scene

TWISTER = np.random.RandomState(5489).random_sample(2000)


def tip_at(figure, x, y, panel=0, reach=1e-3):
    return figure.panels[panel].probe(Pointer(x, y, reach, reach))


def test_a_bar_gives_its_range_count_expectation_and_residual():
    tip = tip_at(figure_of(scene("histogram", sampler="normal-polar", count=5000)), 1.05, 0.1)
    samples = randscope.stream(sampler="normal-polar").take(5000)
    count, mass = np.sum((samples >= 1) & (samples < 1.1)), np.diff(stats.norm.cdf([1, 1.1]))[0]
    residual = (count - 5000 * mass) / stats.binom.std(5000, mass)
    assert tip.title == "1 to 1.1"
    assert tip.lines == (
        f"count {count}",
        f"expected {5000 * mass:.5g}",
        f"residual {residual:+.2f}σ".replace("-", "−"),
    )


@pytest.mark.parametrize(
    ("lag", "overlap", "first"), [(1, True, 700), (5, True, 33), (1, False, 40)]
)
def test_a_point_gives_its_index_and_values_and_leads_to_them(lag, overlap, first):
    cloud = scene("cloud2d", count=2000, lag=lag, overlap=overlap)
    x, y = TWISTER[[first, first + lag]]
    tip = tip_at(figure_of(cloud), x, y)
    assert tip.title == f"Pair at n = {first + 1}"
    assert [float(line.split(" = ")[1]) for line in tip.lines] == pytest.approx([x, y], abs=1e-5)
    ring = figure_of(cloud.following(tip.link)).panels[0].marks[-1]
    assert ring.hollow and list(ring.y) == [x, y]


def test_empty_space_says_nothing():
    assert tip_at(figure_of(scene("cloud2d", count=3)), 0.5, 0.5) is None


def test_a_cell_of_dice_gives_its_count():
    dice = randscope.stream(sampler="integers:n=6").take(600)
    tip = tip_at(figure_of(scene("cloud2d", sampler="integers:n=6", count=600)), 2.2, 4.9)
    assert tip.lines[0] == f"count {np.sum((dice[:-1] == 2) & (dice[1:] == 5))}"


def test_a_seed_gives_its_output_and_leads_to_its_sequence():
    seeds = scene("seeds")
    output = np.random.RandomState(42).random_sample()
    tip = tip_at(figure_of(seeds), 42, output)
    assert (tip.title, tip.lines) == ("Seed 42", (f"output 1 = {output:.15g}",))
    assert figure_of(seeds.following(tip.link)).facts["first"][0] == output


def test_a_bit_gives_its_value():
    word = int(np.random.RandomState(5489).randint(0, 2**32, 3, np.uint32)[2])
    figure = figure_of(scene("bits", count=200))
    for bit in range(32):
        assert tip_at(figure, bit, 3).title.endswith(f"is {word >> bit & 1}")


@pytest.mark.parametrize("view", ["histogram", "method"])
def test_a_layer_gives_its_table_and_a_click_shows_its_wedge(view):
    """Marsaglia and Tsang's r = 3.442619855899 and v = 9.91256303526217e-3, for 128 layers."""
    whole = scene(view, sampler="normal-ziggurat", count=500)
    figure = figure_of(whole)
    base = tip_at(figure, 1, 1e-4)
    assert base.title == "Layer 128 of 128" and base.lines[0] == "edges at ±3.4426"
    assert f"area {2 * 9.91256303526217e-3 / np.sqrt(2 * np.pi):.4g}" in base.lines[3]
    core = 3.442619855899 * np.exp(-(3.442619855899**2) / 2) / 9.91256303526217e-3
    assert base.lines[4] == f"kept at once: {core:.2%}"

    x, y, count = astuple(tip_at(figure, 0.5, 0.2).close_up)
    across = replace(whole, count=count).with_settings("histogram", {"low": x[0], "high": x[1]})
    near = figure_of(across.with_settings(view, {"ranges": {"y1": y}}))
    labels = [mark.label.split()[0] for mark in near.panels[0].marks if mark.label]
    assert {"core", "wedge", "rejected"} <= set(labels)


def test_a_bar_of_a_finding_gives_its_count():
    path = DATA / "cases" / "rounded-die.txt"
    rolls = np.array(path.read_text().split(), int)
    tip = tip_at(figure_of(replace(scene("tests"), subject=Subject(input=str(path)))), 6.1, 10)
    assert tip.title == "face: 6"
    assert tip.lines[:2] == (f"observed {np.sum(rolls == 6)}", f"expected {len(rolls) / 6:g}")


def test_a_cell_of_a_shuffle_gives_its_count():
    decks = randscope.stream(sampler="shuffle:n=5").take(500)
    tip = tip_at(figure_of(scene("method", sampler="shuffle:n=5", count=500)), 2.2, 3.1, panel=-1)
    assert tip.title == "place 2, item 3"
    assert tip.lines == (f"count {np.sum(decks[:, 1] == 3)}", "expected 100")

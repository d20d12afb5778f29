"""Shuffles, by counting every way that their choices can fall, and what is drawn of them."""

import itertools
import json
from collections import Counter

import numpy as np
import pytest

import randscope
from randscope.cli.main import main
from randscope.figure.marks import Label
from randscope.samplers import make_sampler
from randscope.streams.stream import Stream
from support import Scripted, figure_of, marks, scene

METHODS = ["fisher-yates", "native", "naive", "sattolo", "comparator"]


def every_outcome(method, n, bounds):
    """How many of the equally likely ways of choosing give each order."""
    choices = (np.array(list(itertools.product(*map(range, bounds)))) + 0.5) / bounds
    sampler = make_sampler(f"shuffle:n={n},method={method}")
    rows = Stream(Scripted(choices.ravel()), sampler, ("", "")).take(len(choices))
    return Counter(map(tuple, rows.astype(int).tolist()))


def test_fisher_yates_has_one_way_to_each_order():
    assert every_outcome("fisher-yates", 5, [5, 4, 3, 2]) == Counter(
        itertools.permutations(range(5))
    )


def test_swapping_with_any_shares_27_ways_unevenly():
    """Counted by hand."""
    ways = every_outcome("naive", 3, [3, 3, 3])
    assert [ways[order] for order in itertools.permutations(range(3))] == [4, 5, 5, 5, 4, 4]


def test_sattolo_gives_each_single_cycle_once():
    cycles = [
        tuple(dict(zip((0, *rest), (*rest, 0), strict=True))[item] for item in range(5))
        for rest in itertools.permutations(range(1, 5))
    ]
    assert every_outcome("sattolo", 5, [4, 3, 2, 1]) == Counter(cycles)


def test_the_comparator_is_an_insertion_sort_that_tosses_a_coin():
    tosses, rows = iter(randscope.stream().take(1000) < 0.5), []
    for _ in range(50):
        row = list(range(7))
        for place in range(1, 7):
            while place and next(tosses):
                row[place - 1], row[place] = row[place], row[place - 1]
                place -= 1
        rows.append(row)
    assert randscope.stream(sampler="shuffle:n=7,method=comparator").take(50).tolist() == rows


@pytest.mark.parametrize("method", METHODS)
def test_long_rows_are_whole_whatever_the_blocks_and_saved_states(method):
    spec = f"shuffle:n=1000,method={method}"
    whole = randscope.stream("pcg64", 1, spec).take(200)
    assert (np.sort(whole) == np.arange(1000)).all()
    stream, pieces = randscope.stream("pcg64", 1, spec), []
    for size in (1, 2, 0, 97, 100):
        saved, stream = json.dumps(stream.state()), randscope.stream("pcg64", 2, spec)
        stream.restore(json.loads(saved))
        pieces.append(stream.take(size))
    assert np.array_equal(np.concatenate(pieces), whole)


def drawn_rows(figure, n):
    texts = [mark.text for mark in figure.panels[0].marks if isinstance(mark, Label)]
    return np.array(texts, int).reshape(-1, n)


@pytest.mark.parametrize(
    ("generator", "method"), [*(("python", method) for method in METHODS), ("r", "native")]
)
def test_the_method_picture_leads_swap_by_swap_to_the_streams_row(generator, method):
    spec = f"shuffle:n=6,method={method}"
    figure = figure_of(scene("method", generator, spec, count=3000))
    rows, made = drawn_rows(figure, 6), randscope.stream(generator, sampler=spec).take(3000)
    (picked,), (turns,) = marks(figure, "picked"), marks(figure, "its turn")
    row = np.arange(6)
    for shown, i, j in zip(rows[:-1], turns.x - 1, picked.x - 1, strict=True):
        assert np.array_equal(shown, row)
        row[[i, j]] = row[[j, i]]
    assert np.array_equal(row, rows[-1])
    assert np.array_equal(row[::-1] if generator == "r" else row, made[-1])
    counts = {(place, item): count for place, item, count in figure.data.rows()}
    assert counts[2, 4] == np.sum(made[:, 1] == 4)
    # Seeded: a fair shuffle is doubted once in a hundred.
    fair = method in ("fisher-yates", "native")
    assert ("no bias shows" if fair else "is biased") in figure.sentence


def test_the_picture_stops_at_the_step_asked_for():
    whole, part = (figure_of(scene("method", sampler="shuffle", step=step)) for step in (None, 2))
    assert np.array_equal(drawn_rows(part, 10), drawn_rows(whole, 10)[:3])
    assert part.parts[0].text.startswith("Step 2 of 9: among places 1 to 9, place 9 picks")


def test_the_overview_shows_item_against_place():
    figure = figure_of(scene("overview", sampler="shuffle:method=sattolo"))
    (seldom,) = marks(figure, "too seldom")
    assert figure.panels[3].title == "Places" and "is biased" in figure.sentence
    assert np.array_equal(seldom.levels > 150, np.eye(10))


@pytest.mark.parametrize(
    ("method", "findings"), [("fisher-yates", []), ("naive", ["order"]), ("sattolo", ["order"])]
)
def test_the_report_reads_a_samplers_rows_as_shuffles(method, findings, capsys):
    """Seeded: the sound one has a finding less than once in 100."""
    main(["test", "-g", "pcg64", "-s", f"shuffle:method={method}", "-n", "20000", "--json"])
    assert [found["id"] for found in json.loads(capsys.readouterr().out)["findings"]] == findings

"""The Predict view, and its lesson. Streams come from published recurrences, NumPy and Python."""

import random
from contextlib import closing
from dataclasses import replace
from itertools import islice

import numpy as np
import pytest

import randscope
from analysis.predictable import MINSTD, java_doubles, lcg, twister, unknown_lcg, xorshift128
from randscope.engine.run import Run
from randscope.figure.marks import Note, Pointer, Table
from randscope.scenes.lessons import find_lesson
from randscope.scenes.scene import Scene
from randscope.streams.sources import Sources
from randscope.streams.subject import Subject
from support import PAGE, figure_of, marks, scene


def of_file(tmp_path, values, position=None):
    (tmp_path / "x.txt").write_text("".join(f"{value}\n" for value in values))
    subject = Subject(input=str(tmp_path / "x.txt"))
    return Scene(subject, view="predict", count=len(values), position=position)


def heights(figure, label):
    (mark,) = marks(figure, label)
    return dict(zip(mark.x.tolist(), mark.y.tolist(), strict=True))


def words(figure):
    return " | ".join(part.text for part in figure.parts if isinstance(part, Note))


def table(figure):
    return [row.cells for part in figure.parts if isinstance(part, Table) for row in part.rows]


def test_rings_stand_where_the_values_will_fall_and_go_on_past_a_files_end(tmp_path):
    values = list(islice(java_doubles(random.Random(1)), 20))
    figure = figure_of(of_file(tmp_path, values[:12], position=5))
    assert heights(figure, "drawn") == dict(enumerate(values[:5], 1))
    assert heights(figure, "came true") == dict(enumerate(values[1:5], 2))
    assert list(heights(figure, "predicted").items())[:15] == list(enumerate(values[5:], 6))
    assert f"After your 12 values comes | {values[12]!r}" in words(figure)
    found = randscope.identify(tmp_path / "x.txt")
    assert (figure.sentence, figure.facts["confirmed"]) == (found.sentence, found.confirmed)
    tip = figure.panels[0].probe(Pointer(7.1, values[6], 0.3, 0.02))
    assert (tip.title, tip.lines) == ("Value 7", (f"Predicted {values[6]!r}",))


def test_a_file_opens_no_earlier_than_the_values_that_were_fitted(tmp_path):
    words = list(islice(xorshift128(random.Random(1)), 300))
    figure = figure_of(of_file(tmp_path, words, position=8))
    assert figure.facts["drawn"] == 256 and figure.facts["next"] == words[256]
    assert figure.recovered is None  # the catalogue has no such generator


def test_a_generators_values_are_searched_only_as_they_are_drawn():
    opened = scene("predict", "minstd", seed=918273645, decimals=6)
    with closing(Sources()) as sources:
        run, families = Run(opened, sources), []
        for position in (1, 2, 3, 4, 5, 30):
            run.seek(position)
            while behind := run.behind():
                run.feed(behind[0])
            families.append(run.figure(PAGE).facts["family"])
        stepped = run.figure(PAGE)
    assert families == [None, None, None, "lcg", "lcg", "lcg"]
    assert stepped.sentence == figure_of(replace(opened, position=30)).sentence
    assert stepped.facts["next"] == list(islice(lcg(*MINSTD, 918273645), 31))[-1] / (2**31 - 1)


def _twister_doubles(count):
    generator = twister(random.Random(5))
    return [generator.random() for _ in range(count)]


@pytest.mark.parametrize(
    ("values", "given"),
    [
        (np.random.RandomState(77).normal(5, 3, 12).round(5).tolist(), 6),
        (list(islice(unknown_lcg(random.Random(1), 2**64), 20)), 14),
        (_twister_doubles(640), 630),
    ],
)
def test_the_recovered_generator_opens_as_the_source_and_goes_on(tmp_path, values, given):
    before = of_file(tmp_path, values[:given])
    link = figure_of(before).recovered
    after = replace(before.following(link), count=len(values), position=len(values))
    assert not after.subject.external and link.count == given
    drawn = [row[2] for row in figure_of(after).data.rows()]
    assert drawn[: len(values)] == values


@pytest.mark.parametrize(
    "values",
    [
        np.random.default_rng(2**70).random(12).tolist(),
        np.random.default_rng(2**70).normal(0, 1e90, 12).tolist(),
        [7] * 12,
        list("HTTHHHTHTTHT"),
        [0.5],
    ],
)
def test_with_no_claim_there_are_no_rings_and_the_table_says_what_was_tried(tmp_path, values):
    figure = figure_of(of_file(tmp_path, values))
    assert len(heights(figure, "drawn")) == len(values) and not marks(figure, "predicted")
    assert "Mersenne Twister" in [row[0] for row in table(figure)] and figure.recovered is None


def test_an_invalid_value_is_named(tmp_path):
    figure = figure_of(of_file(tmp_path, [0.1, 0.7, "nan", 0.3]))
    assert "line 3" in figure.sentence.lower() and not marks(figure, "predicted")


# For each step: words of its caption, and what must then be found. The entropy of the last is
# unseeded, and draws a claim less than once in 10⁵ runs.
LESSON = [
    ("six decimals", {"drawn": 12, "parameters": {"a": 742938285, "c": 0, "m": 2**31 - 1}}),
    ("second confirms", {"drawn": 2, "family": "java", "seed": None, "confirmed": 1}),
    ("622", {"drawn": 622, "family": None}),
    ("624", {"drawn": 624, "family": "mersenne-twister", "seed": None}),
    ("set.seed(123)", {"drawn": 4, "generator": "r", "seed": 123}),
    ("2,000", {"drawn": 2000, "family": None}),
]


@pytest.mark.parametrize("index", range(len(LESSON)))
def test_the_lesson_shows_what_it_says(index):
    steps, (phrase, facts) = find_lesson("predict").steps, LESSON[index]
    assert len(steps) == len(LESSON) and phrase in steps[index].caption
    assert facts.items() <= figure_of(steps[index].scene).facts.items()

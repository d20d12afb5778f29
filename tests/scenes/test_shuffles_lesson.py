"""What each caption of the lesson on shuffles claims, held against its own scene."""

import math
import random

import numpy as np
import pytest

import randscope
from randscope.core.resources import resource
from randscope.scenes.lessons import load_lesson
from support import figure_of

STEPS = load_lesson(resource("lessons", "shuffles.json")).steps


def orders(rows):
    return len(np.unique(rows, axis=0))


def too_often_just_before_its_start(n):
    """The greatest excess, from the exact chances of swapping each place with any."""
    chances = np.eye(n)  # by place, then item
    for i in range(n):
        swapped = chances * (1 - 1 / n) + chances[i] / n
        swapped[i] = chances.mean(axis=0)
        chances = swapped
    assert np.diagonal(chances, 1).max() == chances.max()
    return n * chances.max() - 1


CLAIMS = [
    ("720 ways", "no bias shows", lambda rows: 700 < orders(rows) <= math.factorial(6) == 720),
    (
        "10 of them, not 9, which is 11%",
        "is biased",
        lambda rows: np.mean(rows[:, 0] == 1) == pytest.approx(10 / 27, abs=0.005),
    ),
    (
        "up to 35% too often",
        "is biased",
        lambda rows: (
            round(too_often_just_before_its_start(52), 2) == 0.35
            and 52 * np.mean(rows[:, 0] == 1) == pytest.approx(1.35, abs=0.08)
        ),
    ),
    ("Only 120", "is biased", lambda rows: orders(rows) == 120 and (rows != range(6)).all()),
    (
        "stays last half of the time",
        "is biased",
        lambda rows: np.mean(rows[:, 9] == 9) == pytest.approx(0.5, abs=0.015),
    ),
    (
        "the same 6 orders come round for ever. A 32-bit seed likewise starts only 4×10⁹ of a "
        "deck's 8×10⁶⁷",
        "is biased",
        lambda rows: orders(rows) == 6 and f"{math.factorial(52):.0e}" == "8e+67",
    ),
    (
        "7 3 2 8 5 6 9 4 0 1",
        "too few",
        lambda rows: rows.tolist() == [pythons_shuffle(42)] == [[7, 3, 2, 8, 5, 6, 9, 4, 0, 1]],
    ),
]


def pythons_shuffle(seed):
    items = list(range(10))
    random.Random(seed).shuffle(items)
    return items


@pytest.mark.parametrize(("step", "claim"), list(zip(STEPS, CLAIMS, strict=True)))
def test_step(step, claim):
    """Seeded. Each share may stray by four standard errors."""
    (words, verdict, holds), subject = claim, step.scene.subject
    rows = randscope.stream(subject.generator, subject.seed, subject.sampler).take(step.scene.count)
    assert words in step.caption and step.to_try
    assert holds(rows)
    assert verdict in figure_of(step.scene).sentence

"""Tallies that run across the page, beside tables that only resemble them. NumPy adds them up."""

import numpy as np
import pandas as pd
import pytest

import randscope
from data.reading import advice, check, in_python, joined, opened, refusal, said, saved, table

RNG = np.random.default_rng(1)
FAIR = RNG.multinomial(60, [1 / 6] * 6, 20)
LOADED = RNG.multinomial(60, [0.14] * 5 + [0.3], 20)
UNEQUAL = np.array([RNG.multinomial(n, [1 / 6] * 6) for n in range(100, 160, 5)])
WORDS = ["Ones", "Twos", "Threes", "Fours", "Fives", "Sixes"]


def sheet(counts, faces=range(1, 7), name="S{}"):
    rows = [[name.format(at), *row] for at, row in enumerate(counts.tolist(), 1)]
    return table(rows, f"Student,{joined(faces, ',')}\n")


def tally_of(counts):
    return np.c_[1:7, counts.sum(axis=0)]


@pytest.mark.parametrize(
    "text",
    [
        "Face,1,2,3,4,5,6\nCount,60,62,58,61,59,300\n",
        ",1,2,3,4,5,6\nMy die,60,62,58,61,59,300\n",
        "Roll 1 2 3 4 5 6\nFrequency 60 62 58 61 59 300\n",
        "Dice lab\n\nFace;1;2;3;4;5;6;Total\nObserved;60;62;58;61;59;300;600\n"
        "Expected;100;100;100;100;100;100;600\n",
        "Face 1,Face 2,Face 3,Face 4,Face 5,Face 6\n60,62,58,61,59,300\n",
        "1s,2s,3s,4s,5s,6s\n30,31,29,30,29,150\n30,31,29,31,30,150\n60,62,58,61,59,300\n",
    ],
)
def test_a_row_of_faces_above_their_counts(text):
    check(opened(text), "tally", np.c_[1:7, [60, 62, 58, 61, 59, 300]])


@pytest.mark.parametrize("faces", [range(1, 7), WORDS])
@pytest.mark.parametrize(("counts", "verdict"), [(FAIR, "pass"), (LOADED, "fail")])
def test_the_rows_of_a_class_are_added_up(faces, counts, verdict):
    frame = pd.DataFrame(counts, columns=faces)
    for dataset in (
        opened(sheet(counts, faces)),
        opened(sheet(counts, faces, "{}")),
        opened(sheet(counts, faces) + f"Total,{joined(counts.sum(axis=0), ',')}\n"),
        opened(frame.to_csv(index=False)),
        opened(saved(frame.assign(Total=60).to_excel)),
        in_python(frame),
        in_python(np.r_[[range(1, 7)], counts]),
    ):
        check(dataset, "tally", tally_of(counts))
        assert "20 rows of counts added together" in said(dataset)
    assert randscope.test(dataset).verdict == verdict


def test_labels_across_the_page():
    coins = opened("Name,Heads,Tails\nA,12,8\nB,9,14\n")
    assert coins.values.tolist() == [["Heads", 21], ["Tails", 22]]
    colours = ["red", "green", "blue", "brown", "pink", "white"]
    assert opened(sheet(FAIR, colours)).values[:, 1].tolist() == FAIR.sum(axis=0).tolist()
    text = sheet(np.tile(UNEQUAL, (3, 1)) * [1, 1, 1, 1, 1, 4], colours)
    assert opened(text, **advice([refusal(text).message], "values")).kind == "tally"


def test_rows_with_different_totals_are_asked_about():
    text = sheet(UNEQUAL)
    question = refusal(text).message
    check(opened(text, **advice([question], "values")), "tally", tally_of(UNEQUAL))
    assert opened(text, **advice([question], "skip")).values.tolist() == UNEQUAL.ravel().tolist()


def test_a_bad_count_is_reported():
    text = sheet(FAIR) + "S21,10,?,10,10,10,10\n"
    assert "line 22" in str(refusal(text))
    check(opened(text, missing="omit"), "tally", tally_of(FAIR))


def test_rolls_under_numbered_headings_are_no_tally():
    rolls = RNG.integers(1, 7, (20, 6))
    check(opened(sheet(rolls)), "integers", rolls.ravel())
    for header in ("Face 1,Face 2,Face 3\n", "digit1,digit2,digit3\n"):
        check(opened(table(rolls[:, :3], header)), "integers", rolls[:, :3].ravel())
    across = table([["Trial", *range(1, 21)], ["Result", *rolls[:, 0]]])
    check(opened(across), "integers", rolls[:, 0])
    decks = np.r_[[range(1, 7)], RNG.permuted(np.tile(np.arange(1, 7), (40, 1)), axis=1)]
    check(opened(table(decks)), "draws", decks)

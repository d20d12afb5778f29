"""Totals beside a table, and columns that end early. NumPy draws the values and adds them up."""

import numpy as np
import pandas as pd
import pytest

from data.reading import advice, check, in_python, opened, refusal, said, saved, table

RNG = np.random.default_rng(1)
GRID = RNG.integers(1, 7, (30, 10))
GROUPS = RNG.integers(1, 7, (80, 4))


def groups(lengths):
    columns = {
        name: pd.Series(GROUPS[:n, at])
        for at, (name, n) in enumerate(zip("ABCD", lengths, strict=True))
    }
    return pd.DataFrame(columns).rename_axis("Trial")


@pytest.mark.parametrize("lengths", [(80, 80, 72, 80), (30, 80, 79, 50), (80, 80, 80, 79)])
@pytest.mark.parametrize("missing", ["stop", "omit"])
def test_a_shorter_column_costs_no_value(lengths, missing):
    frame, present = groups(lengths), np.arange(80)[:, None] < lengths
    named = frame.set_axis([f"Ann Lee{'e' * at}" for at in range(80)]).rename_axis("Name")
    for dataset in (
        opened(frame.to_csv(), missing=missing),
        opened(named.to_csv(), missing=missing),
        opened(saved(frame.to_excel), missing=missing),
        in_python(frame, missing=missing),
    ):
        check(dataset, "integers", GROUPS[present])
        assert "early; every value is read" in said(dataset)
        assert "bad cells cost" not in said(dataset)
    check(opened(frame.to_csv(), order="columns"), "integers", GROUPS.T[present.T])


def test_a_hole_is_still_a_bad_cell():
    frame, present = groups((80, 80, 72, 80)), np.arange(80)[:, None] < (80, 80, 72, 80)
    frame.loc[[10, 75], "B"], present[[10, 75]] = None, False
    assert "line 12: column “B” is empty" in str(refusal(frame.to_csv()))
    check(opened(frame.to_csv(), missing="omit"), "integers", GROUPS[present])


@pytest.mark.parametrize("column", ["", "all"])
def test_totals_and_means_are_left_out(column):
    sums = np.c_[GRID, GRID.sum(axis=1)]
    for rows, what in (
        (sums, "column 11, which holds the rows' totals"),
        (np.roll(sums, 1, axis=1), "column 1, which holds the rows' totals"),
        (np.c_[sums, GRID.mean(axis=1).round(1)], "column 12, which holds the rows' means"),
        (np.r_[GRID, [GRID.sum(axis=0)]], "totals"),
        (np.r_[sums, [sums.sum(axis=0)]], "totals"),
    ):
        for dataset in (opened(table(rows), column=column), in_python(rows, column=column)):
            check(dataset, "integers", GRID.ravel())
            assert what in said(dataset)


def test_a_total_below_an_index_or_a_long_list():
    text = groups((80,) * 4).to_csv() + table([["", *GROUPS.sum(axis=0)]])
    check(opened(text), "integers", GROUPS.ravel())
    rolls = np.tile(GRID.ravel(), 2)
    check(opened(table([*rolls[:, None], [rolls.sum()]])), "integers", rolls)


def test_values_that_happen_to_add_up_stay():
    rare = RNG.poisson(0.03, (300, 5))
    assert in_python(rare).length == rare.size
    assert in_python(GRID).length == GRID.size


def test_the_odd_column_is_named_and_the_advice_leaves_it_out():
    text = table(np.c_[GRID, RNG.integers(20, 50, 30)])
    question = refusal(text).message
    assert "column 11 holds another kind" in question.text
    check(opened(text, **advice([question], "column")), "integers", GRID.ravel())
    text = table(np.c_[GRID[:, :2], GRID[:, :2].sum(axis=1)])
    check(
        opened(text, **advice([refusal(text).message], "column")), "integers", GRID[:, :2].ravel()
    )

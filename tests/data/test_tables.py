"""What a table is, whichever way it comes. NumPy draws the values, and pandas writes them."""

from collections import Counter

import numpy as np
import pandas as pd
import pytest

from data.reading import (
    advice,
    check,
    each,
    in_python,
    joined,
    opened,
    refusal,
    said,
    saved,
    table,
    values,
)
from randscope.core.errors import InputError

RNG = np.random.default_rng(1)
N = 48
U, V = RNG.random((2, N)).round(8)
DICE, MORE_DICE = RNG.integers(1, 7, (2, N))
FLIPS = RNG.choice(["Heads", "Tails"], N)
DAYS = pd.date_range("2024-01-01", periods=N)
DECKS = RNG.permuted(np.tile(np.arange(6), (N, 1)), axis=1)
BALLS = np.array([RNG.choice(49, 6, replace=False) + 1 for _ in range(N)])
POINTS = RNG.normal(size=(N, 3)).round(6)
COUNTS = np.c_[1:7, [96, 104, 99, 93, 110, 310]]


def sattolo(cards):
    """Sattolo's algorithm: Fisher–Yates without the swap of a card with itself."""
    deck = list(range(cards))
    for i in range(cards - 1, 0, -1):
        j = RNG.integers(i)
        deck[i], deck[j] = deck[j], deck[i]
    return deck


CYCLES = np.array([sattolo(5) for _ in range(N)])


def named(rows, prefix="n"):
    return {f"{prefix}{at + 1}": column for at, column in enumerate(rows.T)}


TABLES = {
    "index": ({"i": range(N), "u": U}, "uniforms", U),
    "newest first": ({"draw": range(N, 0, -1), "roll": DICE}, "integers", DICE),
    "dates and labels": (
        {"day": DAYS, "tag": ["#ff0000", "% up"] * (N // 2), "u": U},
        "uniforms",
        U,
    ),
    "rounds": ({"round": np.arange(N) // 16, "roll": DICE}, "integers", DICE),
    "players": ({"player": np.arange(N) % 4 + 1, "roll": DICE}, "integers", DICE),
    "one seed": ({"seed": [42] * N, "u": U}, "uniforms", U),
    "sorted": ({"id": range(N), "u": np.sort(U)}, "uniforms", np.sort(U)),
    "sorted by day": ({"day": DAYS, "u": np.sort(U)}, "uniforms", np.sort(U)),
    "stuck": ({"time": np.arange(N) / 10, "value": [255] * N}, "integers", [255] * N),
    "equal": ({"a": U, "b": U}, "uniforms", np.c_[U, U].ravel()),
    "equal dice": ({"a": DICE, "b": DICE}, "integers", np.c_[DICE, DICE].ravel()),
    "mirrored dice": ({"a": DICE, "b": 7 - DICE}, "integers", np.c_[DICE, 7 - DICE].ravel()),
    "symbols": ({"flip": range(N), "when": DAYS, "side": FLIPS}, "symbols", FLIPS),
    "points": (dict(zip("xyz", POINTS.T, strict=True)), "points", POINTS),
    "flat points": ({"id": range(N), "x": U, "y": 90 * V}, "points", np.c_[U, 90 * V]),
    "decks": (named(DECKS), "draws", DECKS),
    "Sattolo": (named(CYCLES), "draws", CYCLES),
    "lottery": ({"date": DAYS, **named(BALLS, "Ball ")}, "draws", BALLS),
    "sorted lottery": ({"draw": range(N), **named(np.sort(BALLS))}, "draws", np.sort(BALLS)),
    **{
        f"one cell{between}": (
            {"date": DAYS, "numbers": [joined(row, between) for row in BALLS], "prize": DICE},
            "draws",
            BALLS,
        )
        for between in (" ", "-", ", ")
    },
    "tally": ({"face": COUNTS[:, 0], "count": COUNTS[:, 1]}, "tally", COUNTS),
    "tally and shares": (
        {"face": COUNTS[:, 0], "Frequency": COUNTS[:, 1], "share": COUNTS[:, 1] / 812},
        "tally",
        COUNTS,
    ),
}


WAYS = {
    "CSV": lambda frame: opened(frame.to_csv(index=False)),
    "CSV with an index": lambda frame: opened(frame.to_csv()),
    "European CSV": lambda frame: opened(frame.to_csv(index=False, sep=";", decimal=",")),
    "tabs": lambda frame: opened(frame.to_csv(index=False, sep="\t")),
    "records": lambda frame: opened(frame.to_json(orient="records", date_format="iso")),
    "columns": lambda frame: opened(frame.to_json(date_format="iso", double_precision=15)),
    "split": lambda frame: opened(frame.to_json(orient="split", date_format="iso")),
    "JSON Lines": lambda frame: opened(
        frame.to_json(orient="records", lines=True, date_format="iso")
    ),
    "xlsx": lambda frame: opened(saved(lambda file: frame.to_excel(file, index=False))),
    "Parquet": lambda frame: opened(saved(frame.to_parquet)),
    "DataFrame": in_python,
    "dict": lambda frame: in_python(frame.to_dict("list")),
}


@pytest.mark.parametrize("name", TABLES)
def test_a_table_is_the_same_every_way(name):
    columns, kind, expected = TABLES[name]
    frame = pd.DataFrame(columns)
    # Each table takes every third way, and so each way meets a third of the tables.
    for way, read in [*WAYS.items()][list(TABLES).index(name) % 3 :: 3]:
        dataset = read(frame)
        assert dataset.kind == kind, (way, said(dataset))
        if kind == "symbols":
            check(dataset, kind, expected)
        else:
            np.testing.assert_allclose(dataset.values, expected, atol=1e-9, err_msg=way)


@pytest.mark.parametrize(
    "columns",
    [
        {"die1": DICE, "die2": MORE_DICE, "sum": DICE + MORE_DICE},
        {"die": DICE, "u": U},
        {"height": 170 + DICE, "weight": 70 + MORE_DICE},
        {"colour": RNG.choice(["red", "blue"], N), "side": FLIPS},
    ],
    ids=joined,
)
def test_unlike_columns_are_never_merged_unasked(columns):
    frame, last = pd.DataFrame(columns), list(columns)[-1]
    for read in WAYS.values():
        with pytest.raises(InputError, match="--column") as caught:
            read(frame)
        assert caught.value.choices == tuple(columns)
    assert values(frame.to_csv(), column=last) == columns[last].tolist()
    assert in_python(frame, column=last).values.tolist() == columns[last].tolist()


def test_the_sorted_balls_are_offered_without_their_bonus():
    in_cells = table(np.c_[np.sort(BALLS), DICE], "B 1,B 2,B 3,B 4,B 5,B 6,Bonus\n")
    cells = [joined(row, " ") for row in np.c_[np.sort(BALLS), DICE]]
    for text in (in_cells, each("05/01/2024,{x},2", cells, "Date,Numbers,Multiplier\n")):
        check(opened(text, **advice([refusal(text).message], "column")), "draws", np.sort(BALLS))


@pytest.mark.parametrize("rows", [DECKS, CYCLES, BALLS], ids=["decks", "Sattolo", "lottery"])
def test_draws_without_a_header(rows):
    for template in ("{x}", "Draw {n}: {x}", "{n},{x}", "2024-05-01 {x}"):
        for between in (" ", "-"):
            lines = [joined(row, between) for row in rows]
            check(opened(each(template, lines)), "draws", rows)
    check(opened(each("{x}", rows)), "draws", rows)
    if rows.max() < 10:
        check(opened(table(rows, between="")), "draws", rows)


def test_the_numbers_that_pandas_heads_columns_with():
    dice = DICE.reshape(-1, 4)
    assert values(pd.DataFrame(dice).to_csv(index=False)) == DICE.tolist()
    text = pd.Series(DICE).to_csv(index=False)
    assert values(text, **advice(opened(text).notes, "skip")) == DICE.tolist()
    assert values(table([range(6), *DECKS]))[0] == list(range(6))


@pytest.mark.parametrize(
    "text",
    [
        table(COUNTS),
        table(COUNTS, between=": "),
        table(COUNTS, "Augenzahl;Anzahl\n", ";") + "Total;812\n",
        table(COUNTS.T, "rolls\n", " "),
        each("{x[1]:7} {x[0]}", COUNTS),
        each("{x[0]}: {x[1]} (16.7%)", COUNTS),
        repr(Counter(dict(COUNTS.tolist()))),
        pd.Series(COUNTS[:, 1], COUNTS[:, 0]).to_json(),
        str(pd.Series(np.repeat(*COUNTS.T)).value_counts()),
    ],
    ids=lambda text: text[:12],
)
def test_tallies(text):
    dataset = opened(text)
    assert (dataset.kind, sorted(dataset.values.tolist())) == ("tally", COUNTS.tolist())


@pytest.mark.parametrize(
    "text",
    [
        "Heads 520\nTails 480\n",
        "side,n\nHeads,520\nTails,480\n",
        "Heads,Tails\n520,480\n",
        '{"Heads": 520, "Tails": 480}',
    ],
)
def test_tallies_of_symbols(text):
    dataset = opened(text)
    assert (dataset.kind, dataset.values.tolist()) == ("tally", [["Heads", 520], ["Tails", 480]])


def test_counts_over_time_are_no_tally():
    counts = RNG.poisson(20, 300)
    for header in ("second,counts\n", ""):
        check(opened(each("{n},{x}", counts, header)), "samples", counts)
    text = table(COUNTS)
    assert values(text, **advice(opened(text).other_readings, "column")) == COUNTS[:, 1].tolist()

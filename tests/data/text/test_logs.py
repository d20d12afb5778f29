"""Logs, from a sound source and from faulty ones. The expected values are those written."""

import numpy as np
import pytest

from data.reading import advice, check, chunks, each, joined, opened, refusal, said, table, values

RNG = np.random.default_rng(1)
SOURCES = {
    "integers": RNG.integers(0, 1024, 100),
    "dice": RNG.integers(1, 7, 100),
    "normals": RNG.normal(size=100).round(4),
    "stuck": np.full(100, 1023),
    "drifting": np.rint(400 + np.arange(100) / 2 + RNG.normal(size=100)).astype(int),
}
LINES = [
    "rnd:{x}",
    "rnd = {x}",
    "Random number: {x}",
    "Roll {n}: {x}",
    "x{n}={x};",
    "u[{n}] = {x}",
    "{n}. {x}",
    "{n}) {x}",
    "#{n}: {x}",
    "Sample #{n} -> {x}",
    "{t} -> {x}",
    "{t} -> A0: {x}",
    "{t}\t{x}",
    "[{t}] {x}",
    "[{n:5}.123456] hwrng: {x}",
    "2024-05-01T{t}Z INFO value={x}",
    "2024-05-01 12:00:00,123 - rng - INFO - drew {x}",
    "May  1 12:00:00 host rngd[412]: got {x}",
    "INFO:root:value: {x}",
    "INFO:root:{x}",
    "I ({n}0) rng: {x}",
    "n={n} value={x}",
    "n: {n}, value: {x}, status: ok",
    "You rolled a {x}!",
    "Trial {n} took {x}ms",
    "Reading: {x} mV",
    "temp={x}°C",
    "{x}%",
    "{{'n': {n}, 'value': {x}}}",
    '{{"n": {n}, "at": "{t}", "data": {{"value": {x}}}}}',
]


@pytest.mark.parametrize("line", LINES)
def test_lines_with_banners_above_between_and_below(line):
    assert values(each(line, SOURCES["dice"][:30])) == SOURCES["dice"][:30].tolist()
    for name, numbers in SOURCES.items():
        numbers = numbers[:30]
        lines = each(line, numbers).splitlines(keepends=True)
        lines[15:15] = ["Watchdog reset, restarting\n"]
        dataset = opened(f"Logger v1.2 ready\n-----\n{joined(lines)}Wrote 100 values in 3 s\n")
        assert dataset.values.tolist() == numbers.tolist(), name
        assert "lines of other text" in said(dataset)


@pytest.mark.parametrize(
    "footer",
    [
        "Done",
        "done",
        "Fertig",
        "=====",
        "Mean: 511.5",
        "100 values in 0.2 seconds",
        "Process finished with exit code 0",
    ],
)
def test_a_footer_is_counted(footer):
    for width in (1, 5):
        dataset = opened(table(chunks(SOURCES["integers"], width), between=" ") + footer)
        check(dataset, "integers", SOURCES["integers"])
        assert footer == "=====" or f"1 line of other text (line {100 // width + 1}," in said(
            dataset
        )


def test_a_lone_word_among_values_is_a_bad_value():
    numbers = SOURCES["integers"]
    for line in ("{x}", "rnd: {x}"):
        text = each(line, numbers[:50]) + each(line, ["Overflow"]) + each(line, numbers[50:])
        error = refusal(text)
        assert "line 51" in str(error)
        assert values(text, **advice([error.message], "missing")) == numbers.tolist()


@pytest.mark.parametrize("between", [" ", ",", "\t", ", "])
@pytest.mark.parametrize("cuts", [[1], [16, 32, 37], [90], list(range(0, 100, 7))[::3]], ids=str)
def test_uneven_rows(between, cuts):
    numbers = SOURCES["integers"]
    rows = [row for part in np.split(numbers, cuts) for row in chunks(part, 16)]
    for label in ("", "data: "):
        dataset = opened(each(label + "{x}", [joined(row, between) for row in rows]))
        check(dataset, "integers", numbers)
        assert "differ in length" in said(dataset)


def test_unlike_labels_are_never_merged():
    dice, normals = SOURCES["dice"], SOURCES["normals"]
    pairs = list(zip(dice, normals, strict=True))
    for template in ("die: {}\nnoise: {}\n", "die={} noise={}\n", "got die {} and noise {}.\n"):
        text = joined(template.format(*pair) for pair in pairs)
        assert set(refusal(text).choices) == {"die", "noise"}
        assert values(text, column="noise") == normals.tolist()
    text = joined(f"got: {a} {b}\n" for a, b in pairs)
    assert values(text, column=refusal(text).choices[1]) == normals.tolist()


def test_like_labels_are_read_together_and_offered_apart():
    dice = SOURCES["dice"]
    text = joined(f"Ann:{a}\nBob:{b}\n" for a, b in chunks(dice, 2))
    assert values(text) == dice.tolist()
    assert values(text, **advice(opened(text).other_readings, "column")) == dice[::2].tolist()


def test_labelled_coordinates_are_points():
    points = SOURCES["normals"].reshape(-1, 2)
    check(opened(joined(f"x={x}, y={y}\n" for x, y in points)), "points", points)


def test_a_label_before_one_very_long_line():
    numbers = RNG.integers(0, 2**32, 30_000).tolist()
    assert values("Numbers: " + joined(numbers, " ")) == numbers


def test_a_count_above_the_values_is_pointed_out():
    dice = RNG.integers(1, 7, 200)
    text = each("{x}", dice, "200\n")
    assert values(text, **advice(opened(text).notes, "skip")) == dice.tolist()


@pytest.mark.parametrize("line", ["{n}: {x}", "{n}) {x}", "row {n} is {x}"])
def test_the_first_value_of_a_row_is_not_lost_with_its_label(line):
    for between in (",", ", ", ";"):
        rows = [joined(row, between) for row in chunks(SOURCES["normals"], 5)]
        assert values(each(line, rows)) == SOURCES["normals"].tolist()


def test_advice_on_a_separator_holds_within_a_log():
    text = "n: 684,425,758\nn: 198,844,371\nn: 848,245,244\n"
    readings = [values(text, separator=r.value)[0] for r in refusal(text).message.remedies]
    assert readings == [684, 684425758]


def test_the_indices_that_r_prints_are_not_called_time_stamps():
    text = " [1] -0.56 -0.23  1.55  0.07  0.12\n [6]  1.71  0.46 -1.26 -0.68 -0.44\n[11]  1.22\n"
    assert len(values(text)) == 11 and "without its indices" in opened(text).description

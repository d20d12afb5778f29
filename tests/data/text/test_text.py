"""Text as people save it. Expected values are RANDU's definition, or stand in the text itself."""

import tempfile
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from data import feeds
from data.feeds import drain
from randscope.core.errors import Cancelled, InputError
from randscope.data.formats import preview_lines
from randscope.data.sources import open_file
from randscope.data.text import markup
from randscope.data.text import parser as text_module
from randscope.data.text.rows import NumberTable
from support import DATA

INPUTS = DATA / "inputs"
RANDU, RANDU_INTEGERS = feeds.RANDU[:120], feeds.RANDU_INTEGERS[:120]
U = [f"{u:.9f}" for u in RANDU]
COMMA = [u.replace(".", ",") for u in U]


def open_text(text, options, *progress):
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "pasted.txt").write_bytes(text.encode(errors="replace"))
        return open_file(Path(folder, "pasted.txt"), options, *progress)


def lines(template, values=U):
    return "".join(template.format(n=n, u=u) + "\n" for n, u in enumerate(values, 1))


def rows(values, width, separator):
    starts = range(0, len(values), width)
    return "".join(separator.join(values[at : at + width]) + "\n" for at in starts)


def read(text, **options):
    return drain(open_text(text, options).reader())


def refusal(text, **options):
    with pytest.raises(InputError) as caught:
        open_text(text, options).reader()
    assert "\n" not in str(caught.value)
    return caught.value


@pytest.mark.parametrize("path", sorted(INPUTS.iterdir()), ids=lambda path: path.name)
def test_files_of_real_programs_give_randu(path):
    dataset = open_file(path, {})
    assert dataset.stands_for_uniforms and dataset.length == 900
    np.testing.assert_allclose(drain(dataset.reader()), feeds.RANDU, rtol=0, atol=5.1e-8)
    assert preview_lines(path)


def test_an_unset_top_bit_is_reported_and_can_be_kept():
    dataset = open_file(INPUTS / "dieharder-ascii.txt", {})
    assert "top bit is never set" in dataset.notes[0].text
    assert "2³¹ − 1" in dataset.description
    assert dataset.reader().raw(900).tolist() == feeds.RANDU_INTEGERS
    kept = open_file(INPUTS / "dieharder-ascii.txt", {"range": "2^32"})
    assert drain(kept.reader()) == (feeds.RANDU / 2).tolist()


@pytest.mark.parametrize(
    ("name", "grid"),
    [("numpy-savetxt.txt", 2**31), ("titled-cp1252.csv", 10**8), ("r-console.txt", 10**7)],
)
def test_the_grid_is_the_precision_of_the_file(name, grid):
    assert open_file(INPUTS / name, {}).reader().grid == grid


FORMS = {
    "comments": "# seed 1\n% 2 more\n" + lines("{u}  # value {n}\n"),
    "titles": "Run 7, 2024-03-01\n120 values from RANDU\n\n" + lines("{u}"),
    "metadata": "Seed,1\nCount,120\n\nn,u\n" + lines("{n},{u}"),
    "pandas": ",0\n" + "".join(f"{n},{u}\n" for n, u in enumerate(U)),
    "pandas without index": "0,1,2\n" + rows(U, 3, ","),
    "R write.table": '"x"\n' + lines('"{n}" {u}'),
    "R matrix": "     [,1] [,2]\n" + lines("[{n},] {u}", rows(U, 2, " ").splitlines()),
    "labels": lines("u[{n}] = {u}"),
    "numbered": lines("{n}: {u}"),
    "times": "t,u\n" + "".join(f"{n / 1000},{u}\n" for n, u in enumerate(U)),
    "dates": "when,u\n" + lines("2024/03/01 12:00,{u}"),
    "decimal commas": lines("{u}", COMMA),
    "decimal commas and spaces": rows(COMMA, 4, " "),
    "decimal commas and tabs": lines("{n}\t{u}", COMMA),
    "decimal commas in quotes": lines('{n},"{u}"', COMMA),
    "decimal commas and commas": ", ".join(COMMA),
    "short last row": rows(U, 7, " "),
    "trailing commas": rows(U, 7, ", ").replace("\n", ",\n"),
    "one line": " ".join(U),
    "markdown": "| n | u |\n|---|---|\n" + lines("| {n} | {u} |"),
    "numpy print": np.array2string(RANDU, precision=9),
    "numpy repr": repr(RANDU.reshape(-1, 3)),
    "numpy scalars": repr(list(RANDU)),
    "tuples": repr([tuple(row) for row in RANDU.reshape(-1, 3).tolist()]),
    "json": '{\n "values": [\n' + ",\n".join(U) + "\n ]\n}",
    "R vector": "x <- c(" + ", ".join(U) + ")",
    "C array": "{" + rows(U, 4, ", ").replace("\n", ",\n") + "};",
    "total": lines("{n},{u}") + "Total,450.2\n",
    "bare hexadecimal": lines("{u:08x}", RANDU_INTEGERS),
    "side notes": "u,,mean\n" + f"{U[0]},,0.5\n" + lines("{u},,", U[1:]),
    "hexadecimal": lines("0x{u:08X}", RANDU_INTEGERS),
    "hexadecimal floats": lines("{u}", [u.hex() for u in RANDU.tolist()]),
    "indexed integers": lines("{n},{u}", RANDU_INTEGERS),
    "thousands": lines("{u:,}", RANDU_INTEGERS),
    "thousands by points": lines("{u:,}", RANDU_INTEGERS).replace(",", "."),
    "thousands by spaces": lines("{u:,}", RANDU_INTEGERS).replace(",", " "),
    "integers as floats": lines("{u:.18e}", RANDU_INTEGERS),
}


@pytest.mark.parametrize("form", FORMS)
def test_forms_of_text_give_randu(form):
    np.testing.assert_allclose(read(FORMS[form]), RANDU, rtol=0, atol=1e-8)


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings_and_line_ends(tmp_path, encoding, end):
    path = tmp_path / "data.csv"
    path.write_bytes(f"n°;aléa{end}1;0,25{end}2;0,5{end}3;0,125{end}".encode(encoding))
    dataset = open_file(path, {"column": "ALÉA"})
    assert drain(dataset.reader()) == [0.25, 0.5, 0.125]
    assert preview_lines(path)[0] == "n°;aléa"


@pytest.mark.parametrize("line", [1, 2, 60])
@pytest.mark.parametrize("cell", ["NaN", "#DIV/0!", "0.5x", "0,5", "1.5", "-0.25"])
@pytest.mark.parametrize("template", ["{u}", "{n};{u}"])
def test_a_bad_cell_is_reported_by_line(template, cell, line):
    values = [*U[: line - 1], cell, *U[line:60]]
    message = str(refusal(lines(template, values)))
    assert f"line {line}" in message


def test_a_bad_cell_far_down_is_reported_by_line():
    for cell in ("oops", "7.5"):
        assert f"line 45,002: {cell}" in str(refusal("u\n" + lines("{u}") * 375 + cell)).replace(
            "“", ""
        )


@pytest.mark.parametrize(
    ("text", "words", "field"),
    [
        ("", "no numbers", None),
        ("3,25\n7,75\n2,51\n", "--decimal comma", "decimal"),
        ("123,456\n789,123\n555,321\n", "two ways", "decimal"),
        (
            "k,u\n" + rows([c for k in RANDU_INTEGERS for c in (str(k), "0.5")], 2, ","),
            "“u”",
            "column",
        ),
        ("n,u\n1,0.5\n2,\n3,0.25\n4,0.75\n", "line 3", "missing"),
        ("1 0.5\n2\n3 0.25\n4 0.75\n", "line 2", "column"),
        (lines("{n},{u}") + ",0.5\n", "line 121", "missing"),
        ("a b c\n" + rows(U[:117], 3, " ") + "0.5 0.25\n" + rows(U, 3, " "), "line 41", "column"),
        ("ans =\n\n  1.0e-03 *\n\n  0.5 0.25\n  0.1 0.7\n", "MATLAB", None),
        (str(np.arange(2000) / 2000), "not printed", None),
    ],
    ids=lambda value: str(value)[:20],
)
def test_what_cannot_be_known_is_asked(text, words, field):
    error = refusal(text)
    assert words in str(error)
    assert error.field == field


@settings(max_examples=80)
@given(st.lists(st.sampled_from([*"0.5 \n\n##%x,", "#N/A", "#DIV/0!"]), max_size=20).map("".join))
def test_the_quick_removal_of_comments_agrees_with_the_full_one(text):
    def cells(text):
        return [line.strip() for line in markup.Markup(False, False).strip(text).split("\n")]

    quick = cells(text)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(markup, "_USUAL_COMMENTS", {})
        assert quick == cells(text)


@pytest.mark.parametrize(
    "text",
    [
        "0.5\n0.25\nNA\n0.125\n#DIV/0!\n0.75\n",
        "n,u\n1,0.5\n2,0.25\n3,\n4,0.125\n5,NaN\n6,0.75\n",
        "n u\n1 0.5\n2 0.25\n3\n4 0.125\n5 0.1 0.2\n6 0.75\n",
        "0.5, 0.25, nan, 0.125, x, 0.75",
    ],
)
def test_bad_cells_are_left_out_on_request_and_counted(text):
    text = text if text[0] != "n" else text + "".join(f"{n}{text[1]}0.5\n" for n in range(7, 30))
    refusal(text)
    dataset = open_text(text, {"missing": "omit"})
    assert drain(dataset.reader())[:4] == [0.5, 0.25, 0.125, 0.75]
    assert "Bad cells cost 2 values, the first in line" in dataset.notes[-1].sentence()


@pytest.mark.parametrize(
    "text",
    [
        "ans =\n\n  1.0e-03 *\n\n  0.5 0.25\n  0.1 0.7\n",
        "0.5 0.25\n0.1 0.7\nColumns 3 through 4\n0.2 0.3\n0.6 0.9\n",
        str(np.arange(2000) / 2000),
    ],
)
def test_leaving_cells_out_does_not_hide_a_scaled_or_cut_printout(text):
    with pytest.raises(InputError, match=r"MATLAB|not printed"):
        open_text(text, {"missing": "omit"})


def test_options_settle_the_reading():
    assert read("3,25\n7,75\n", decimal="comma") == [3.25, 7.75]
    assert read("3,25\n7,75\n", decimal="point", values="samples") == [3, 25, 7, 75]
    table = "a,b\n0.1,0.2\n0.4,0.3\n"
    assert read(table) == [0.1, 0.2, 0.4, 0.3]
    assert read(table, order="columns") == [0.1, 0.4, 0.2, 0.3]
    assert read(table, column="B") == read(table, column="2") == [0.2, 0.3]
    assert read(table, column="b a") == [0.2, 0.1, 0.3, 0.4]
    assert read("2\n0.5\n0.25\n", skip=1) == [0.5, 0.25]
    assert open_text(table, {}).columns == ("a", "b")
    assert refusal(table, column="c").field == "column"
    assert refusal("1 2 7", range="1..6").field == "range"
    assert refusal("1 2 7", range="6..1").field == "range"


def test_ranges_of_integers_are_inferred():
    rng = np.random.default_rng(1)
    for low, high in [(1, 6), (0, 1), (0, 99), (1, 100), (0, 2**15 - 1), (-(2**31), 2**31 - 1)]:
        drawn = rng.integers(low, high + 1, 2000)
        expected = (drawn - low) / (high - low + 1)
        assert read(lines("{u}", drawn)) == expected.tolist()


def test_64_bit_integers_stay_exact():
    words = np.random.PCG64(1).random_raw(20_000).tolist()
    assert open_text(lines("{u}", words), {}).reader().raw(20_001).tolist() == words


def test_negative_numbers_in_brackets_keep_their_sign():
    numbers = (RANDU[10:70] - 0.5).round(4).tolist()
    cells = [f"({-x})" if x < 0 else str(x) for x in numbers]
    assert read(rows(cells, 1, ",")) == read(rows(cells, 3, ",")) == numbers


def test_a_rounded_one_is_read_as_just_below():
    dataset = open_text("0.25\n1.0000\n0.5\n", {})
    assert drain(dataset.reader()) == [0.25, np.nextafter(1, 0), 0.5]
    assert "just below 1" in dataset.notes[0].text


def test_other_numbers_are_samples_and_stay_unscaled():
    dataset = open_text("-1.5\n0.25\n3e2\n−2\n", {})
    assert dataset.kind == "samples"
    assert drain(dataset.reader()) == [-1.5, 0.25, 300, -2]


@pytest.mark.parametrize("separator", [", ", ",", " "])
def test_a_line_longer_than_a_piece_is_cut_between_numbers(separator):
    values = np.random.default_rng(1).random(40_000).tolist()
    assert read(separator.join(map(repr, values))) == values


def test_readers_are_independent_end_and_restore():
    dataset = open_text("0.1 0.2 0.3", {})
    one, other = dataset.reader(), dataset.reader()
    assert one.uniforms(2).tolist() == [0.1, 0.2]
    other.restore(one.state())
    assert one.uniforms(5).tolist() == other.uniforms(5).tolist() == [0.3]
    assert one.fill(np.empty(5)) == 0
    with pytest.raises(InputError):
        one.restore({"position": 4})


def test_progress_rises_and_can_cancel():
    seen = []

    def progress(fraction):
        seen.append(fraction)
        if fraction > 0.5:
            raise Cancelled

    with pytest.raises(Cancelled):
        open_text(lines("{u}") * 750, {}, progress)
    assert len(seen) > 2 and seen == sorted(seen) and seen[-1] < 1


def test_too_much_text_is_refused_early(monkeypatch):
    monkeypatch.setattr(text_module, "MAX_VALUES", 100_000)
    seen = []
    with pytest.raises(InputError, match="at most 100,000 values"):
        open_text("0.5\n" * 1_000_000, {}, seen.append)
    assert seen[-1] < 0.1


FRAGMENTS = [*'0123456789,,..;;  \t\n\n\n"#-e[]x', "0.5", "1e400", "nan", "18446744073709551615"]
SCRAPS = st.lists(st.sampled_from(FRAGMENTS), max_size=40).map("".join)


def outcome(text):
    try:
        return read(text, values="samples")
    except InputError as error:
        return str(error)


@settings(max_examples=80)
@given(st.sampled_from(["", "0.5\n", "1,0.5\n", '"a" 7\n', "0,5;0,25\n", "[1, 2,\n"]), SCRAPS)
def test_numpy_and_the_cell_reader_agree(start, scrap):
    text = start * 12 + scrap
    quick = outcome(text)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(NumberTable, "_quickly", lambda self, text: None)
        assert quick == outcome(text)

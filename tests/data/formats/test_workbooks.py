"""Workbooks. openpyxl writes xlsx here; xlwt and odfpy wrote the stored files, from RANDU."""

import io
import zipfile

import numpy as np
import openpyxl
import pytest

from data.feeds import RANDU
from data.reading import advice, check, opened, refusal, said, saved, values, zipped
from randscope.data.formats import preview_lines
from randscope.data.text import parser
from support import DATA

STORED = DATA / "workbooks"


def workbook(**sheets):
    book = openpyxl.Workbook(write_only=True)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    return saved(book.save)


def run(bad_row=None):
    rows = [[n, "#DIV/0!" if n + 3 == bad_row else u] for n, u in enumerate(RANDU[:30].tolist(), 1)]
    return [["RANDU, seed 1"], [], ["n", "u"], *rows]


@pytest.mark.parametrize("name", ["book.xlsx", "xlwt.xls", "odfpy.ods"])
def test_the_first_full_sheet_is_read_and_the_others_are_offered(tmp_path, name):
    path = STORED / name
    if name == "book.xlsx":
        path = tmp_path / name
        path.write_bytes(workbook(About=[["About these numbers"]], Run=run(), Spoilt=run(17)))
    content = path.read_bytes()
    for sheet in ("", "2", "run"):
        np.testing.assert_allclose(values(content, sheet=sheet), RANDU[:30], rtol=1e-15)
    assert preview_lines(path)[2].endswith("\tu")
    assert refusal(content, sheet="Other").choices == ("About", "Run", "Spoilt")
    other = advice(opened(content).other_readings, "sheet")
    error = refusal(content, **other)
    assert "row 17: “#DIV/0!”" in str(error)
    rest = values(content, **other, **advice([error.message], "missing"))
    np.testing.assert_allclose(rest, np.delete(RANDU[:30], 13), rtol=1e-15)


def test_a_wide_sheet_that_does_not_declare_its_size_is_not_refused(monkeypatch):
    """In proportion to the limit, this is larger than 2,700 × 200."""
    monkeypatch.setattr(parser, "MAX_VALUES", 20_000)
    monkeypatch.setattr(parser, "PIECE_SIZE", 1000)
    rows = np.random.default_rng(1).random((500, 10)).round(6)
    check(opened(workbook(Data=rows.tolist(), Notes=[["hello"]])), "uniforms", rows.ravel())


def test_cells_are_never_comments_and_empty_rows_are_counted():
    numbers = RANDU[:60].round(6).tolist()
    rows = [[["plain", "#ff0000", "% change", "// x"][at % 4], u] for at, u in enumerate(numbers)]
    dataset = opened(workbook(Data=[*rows[:30], [], *rows[30:], [], []]))
    check(dataset, "uniforms", numbers)
    assert "1 row with no value (row 31)" in said(dataset)


def test_sheets_of_symbols_and_strings():
    sides = (RANDU[:60] < 0.5).tolist()
    book = workbook(About=[["Tossed on 3 May"]], Data=[["heads"], *zip(sides)])
    check(opened(book), "symbols", list(map(str, sides)))
    octets = (RANDU * 256).astype(int)[:60]
    assert values(workbook(Data=[[f"{b:02X}"] for b in octets])) == octets.tolist()


def spreadsheet(rows, prologue=""):
    content = f'{prologue}<x><table:table table:name="a">{rows}</table:table></x>'
    return zipped({"content.xml": content})


def test_repeated_cells_are_expanded_within_a_limit():
    row = (
        '<table:table-row table:number-rows-repeated="{}"><table:table-cell office:value="0.5" '
        'table:number-columns-repeated="{}"/></table:table-row>'
    )
    assert values(spreadsheet(row.format(3, 2))) == [0.5] * 6
    assert "at most 50,000,000 cells" in str(refusal(spreadsheet(row.format(10**6, 10**4))))
    assert "damaged" in str(
        refusal(spreadsheet(row.format(3, 2), '<!DOCTYPE x [<!ENTITY a "b">]>'))
    )


def test_a_far_corner_costs_no_memory():
    book = openpyxl.Workbook()
    for row, u in enumerate(RANDU[:500].tolist(), 1):
        book.active.cell(row, 1, u)
    book.active["XFD50000"] = 0.5
    assert "49,499 rows with no value" in said(opened(saved(book.save)))


def test_a_word_document_is_no_workbook():
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr("[Content_Types].xml", "<Types/>")
    assert "not an Excel workbook" in str(refusal(content.getvalue()))

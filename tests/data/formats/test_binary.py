"""Binary files, workbooks and arbitrary bytes. NumPy, struct and openpyxl write the inputs."""

import io
import struct
import tracemalloc

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from data.feeds import RANDU, RANDU_INTEGERS, drain
from randscope.core.errors import InputError
from randscope.data.formats import binary
from randscope.data.sources import open_file, preview_lines

STRUCT_CODES = {"u8": "B", "u16": "H", "u32": "I", "u64": "Q", "f32": "f", "f64": "d"}


@pytest.fixture(params=["loaded", "on disk"])
def either_store(request, monkeypatch):
    if request.param == "on disk":
        monkeypatch.setattr(binary, "LOADED_BYTES", 0)


def read(path, **options):
    feed = open_file(path, options)
    try:
        return drain(feed.reader())
    finally:
        feed.close()


@pytest.mark.parametrize("format", [*STRUCT_CODES, *(f"{n}be" for n in STRUCT_CODES if n != "u8")])
def test_raw_formats(tmp_path, either_store, format):
    name = format.removesuffix("be")
    expected = [0, 0.25, 0.5 + 2**-8, 1 - 2**-8]
    values = expected if name[0] == "f" else [int(u * 2 ** int(name[1:])) for u in expected]
    path = tmp_path / "data.bin"
    path.write_bytes(struct.pack(f"{'<' if name == format else '>'}4{STRUCT_CODES[name]}", *values))
    assert read(path, format=format) == expected


def test_31_bit_values_in_32_bit_words(tmp_path):
    path = tmp_path / "rand.u32"
    path.write_bytes(struct.pack("<900I", *RANDU_INTEGERS) + b"\1")
    feed = open_file(path, {})
    assert drain(feed.reader()) == RANDU.tolist()
    assert "1 byte left over" in feed.notes[0].text and "top bit" in feed.notes[1].text


def test_unknown_binary_asks_for_its_format(tmp_path):
    path = tmp_path / "data.bin"
    path.write_bytes(np.random.default_rng(1).bytes(4000))
    with pytest.raises(InputError, match="--input-format") as caught:
        open_file(path, {})
    assert caught.value.field == "format"
    assert len(preview_lines(path)) == 12


def test_a_large_file_is_not_loaded(tmp_path):
    path = tmp_path / "large.u32"
    with path.open("wb") as file:
        file.truncate(2**28)
        file.seek(2**28)
        file.write(struct.pack("<I", 2**31))
    tracemalloc.start()
    try:
        feed = open_file(path, {})
        reader = feed.reader()
        reader.restore({"position": 2**26 - 1})
        assert drain(reader) == [0, 0.5]
        assert tracemalloc.get_traced_memory()[1] < 2**25
    finally:
        tracemalloc.stop()
    feed.close()
    path.unlink()


def test_a_file_that_shrinks_is_reported(tmp_path, monkeypatch):
    monkeypatch.setattr(binary, "LOADED_BYTES", 0)
    path = tmp_path / "data.f64"
    np.tile(RANDU, 100).tofile(path)
    feed = open_file(path, {})
    path.write_bytes(b"")
    with pytest.raises(InputError, match="shorter"):
        drain(feed.reader())
    feed.close()


@pytest.mark.parametrize("layout", ["C", "F"])
def test_npy_tables_in_either_order(tmp_path, either_store, layout):
    table = np.array(RANDU.reshape(-1, 3), order=layout)
    path = tmp_path / "table.npy"
    np.save(path, table)
    assert read(path) == table.ravel().tolist()
    assert read(path, order="columns") == table.T.ravel().tolist()
    assert read(path, column="2") == table[:, 1].tolist()
    reader = open_file(path, {}).reader()
    assert [u for _ in range(9) for u in reader.uniforms(100)] == table.ravel().tolist()


@pytest.mark.parametrize(
    ("array", "words"),
    [
        (np.array([0.5, np.nan]), "value 2: nan"),
        (np.array([{}]), "object"),
        (np.array([1j]), "complex"),
        (np.empty((0, 3)), "no numbers"),
    ],
)
def test_unusable_npy_files(tmp_path, array, words):
    np.save(tmp_path / "a.npy", array)
    with pytest.raises(InputError, match=words):
        open_file(tmp_path / "a.npy", {})


def workbook(bad_row=None):
    book = openpyxl.Workbook()
    book.active.append(["About these numbers"])
    sheet = book.create_sheet("Run (1)")
    sheet.append(["RANDU, seed 1"])
    sheet.append([])
    sheet.append(["n", "u"])
    for n, u in enumerate(RANDU[:30].tolist(), 1):
        sheet.append([n, "#N/A" if n + 3 == bad_row else u])
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def test_workbooks(tmp_path):
    path = tmp_path / "book.xlsx"
    path.write_bytes(workbook())
    for sheet in ("", "2", "run (1)"):
        np.testing.assert_allclose(read(path, sheet=sheet), RANDU[:30], rtol=1e-15)
    assert preview_lines(path)[2] == "n\tu"
    with pytest.raises(InputError, match="no sheet"):
        read(path, sheet="Other")
    path.write_bytes(workbook(bad_row=17))
    with pytest.raises(InputError, match="row 17: “#N/A”"):
        read(path)


def test_missing_files_and_folders(tmp_path):
    with pytest.raises(InputError, match="no such file"):
        open_file(tmp_path / "absent.txt", {})
    with pytest.raises(InputError, match="folder"):
        open_file(tmp_path, {})
    assert preview_lines(tmp_path / "absent.txt") == []


def npy_bytes():
    content = io.BytesIO()
    np.save(content, RANDU[:12].reshape(4, 3))
    return content.getvalue()


@st.composite
def damaged(draw, content):
    at = draw(st.integers(0, len(content)))
    return content[:at] + draw(st.binary(max_size=4)) + content[at + draw(st.integers(0, 4)) :]


CONTENTS = st.one_of(
    st.binary(max_size=200),
    st.text('0123456789.,;e-+ \t\n\r"#[]()ax', max_size=80).map(str.encode),
    st.text(max_size=40).map(lambda text: text.encode("utf-16")),
    damaged(npy_bytes()),
    damaged(workbook()),
)
OPTIONS = st.fixed_dictionaries(
    {},
    optional={
        **{p.name: st.sampled_from(list(p.options)) for p in READ_OPTIONS if hasattr(p, "options")},
        "column": st.sampled_from(["1", "2", "all", "2 1", "x"]),
        "range": st.sampled_from(["2^64", "-5..5", "1"]),
        "encoding": st.sampled_from(["utf-16", "cp1252", "hex", "idna"]),
        "skip": st.integers(0, 2),
    },
)


@settings(max_examples=400)
@given(CONTENTS, st.just({}) | OPTIONS)
def test_arbitrary_bytes_give_data_or_a_clear_error(tmp_path, content, options):
    path = tmp_path / "anything"
    path.write_bytes(content)
    preview_lines(path)
    try:
        feed = open_file(path, options)
    except InputError as error:
        assert len(str(error).splitlines()) == 1
        return
    values = np.array(drain(feed.reader()))
    assert len(values) == feed.length > 0
    assert np.isfinite(values).all()
    assert feed.kind == "samples" or ((values >= 0) & (values < 1)).all()

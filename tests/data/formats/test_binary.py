"""Raw binary and .npy files. NumPy and struct write the inputs."""

import struct
import tracemalloc

import numpy as np
import pytest

from data.feeds import RANDU, RANDU_INTEGERS, drain
from data.reading import advice, opened, said, values
from randscope.core.errors import InputError
from randscope.data.formats import preview_lines, raw
from randscope.data.sources import open_file

STRUCT_CODES = {"u8": "B", "u16": "H", "u32": "I", "u64": "Q", "f32": "f", "f64": "d"}


@pytest.fixture(params=["loaded", "on disk"])
def either_store(request, monkeypatch):
    if request.param == "on disk":
        monkeypatch.setattr(raw, "LOADED_BYTES", 0)


def read(path, **options):
    dataset = open_file(path, options)
    try:
        return drain(dataset.reader())
    finally:
        dataset.close()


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
    dataset = open_file(path, {})
    assert drain(dataset.reader()) == RANDU.tolist()
    assert "1 byte left over" in dataset.notes[0].text and "top bit" in dataset.notes[1].text


@pytest.mark.parametrize("format", ["i8", "i16", "i32be", "i64"])
def test_signed_formats(format):
    bits = int(format.removesuffix("be")[1:])
    numbers = [-(2 ** (bits - 1)), -1, 0, 2 ** (bits - 1) - 1]
    order = "big" if "be" in format else "little"
    content = b"".join(number.to_bytes(bits // 8, order, signed=True) for number in numbers)
    assert values(content, f"data.{format}") == numbers


def test_unknown_binary_is_bytes_and_offers_the_word_sizes():
    content = b"\xff\xfe" + np.random.default_rng(1).bytes(3998)  # as UTF-16 starts
    dataset = opened(content, "device.bin")
    assert (dataset.kind, dataset.values.tolist(), dataset.notes) == ("integers", list(content), ())
    for remedy, code in zip(dataset.other_readings[0].remedies, "HIQ", strict=True):
        words = [word for (word,) in struct.iter_unpack(f"<{code}", content)]
        assert values(content, format=remedy.value) == words


@pytest.mark.parametrize("byte", [0x00, 0x55, 0xAA, 0xFF])
def test_a_stuck_device_is_still_bytes(byte):
    assert "1,000 integers from 0 to 255" in said(opened(bytes([byte]) * 1000, "device.bin"))


@pytest.mark.parametrize(
    "array",
    [
        RANDU,
        RANDU.astype("<f4"),
        (RANDU * 100 - 50).astype(">f8"),
        np.array(RANDU_INTEGERS, "<u4"),
        (RANDU * 1024).astype("<u2"),
        (RANDU * 1024).astype(">u2"),
        (RANDU * 6 + 1).astype("<u4"),
        (RANDU * 6 + 1).astype("<u8"),
        (RANDU * 6000 - 3000).astype("<i2"),
        (RANDU * 6000 - 3000).astype("<i4"),
    ],
    ids=lambda array: array.dtype.str,
)
def test_bytes_that_look_like_wider_values_say_so(array):
    options = advice(opened(array.tobytes(), "data.bin").notes, "format")
    assert values(array.tobytes(), **options) == array.tolist()


def test_one_roll_to_a_byte():
    assert "from 1 to 6" in said(opened((RANDU * 6 + 1).astype("u1").tobytes(), "rolls.bin"))


def test_what_cannot_be_read_can_be_taken_as_bytes():
    content = b"%PDF-1.7" + bytes(range(256))
    with pytest.raises(InputError, match="PDF") as caught:
        opened(content)
    assert values(content, **advice([caught.value.message], "format")) == list(content)


def test_a_large_file_is_not_loaded(tmp_path):
    path = tmp_path / "large.u32"
    with path.open("wb") as file:
        file.truncate(2**28)
        file.seek(2**28)
        file.write(struct.pack("<I", 2**31))
    tracemalloc.start()
    try:
        dataset = open_file(path, {})
        reader = dataset.reader()
        reader.restore({"position": 2**26 - 1})
        assert drain(reader) == [0, 0.5]
        assert tracemalloc.get_traced_memory()[1] < 2**25
    finally:
        tracemalloc.stop()
    dataset.close()
    path.unlink()


def test_a_file_that_shrinks_is_reported(tmp_path, monkeypatch):
    monkeypatch.setattr(raw, "LOADED_BYTES", 0)
    path = tmp_path / "data.f64"
    np.tile(RANDU, 100).tofile(path)
    dataset = open_file(path, {})
    path.write_bytes(b"")
    with pytest.raises(InputError, match="shorter"):
        drain(dataset.reader())
    dataset.close()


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
        open_file(tmp_path / "a.npy", {}).reader()


def test_missing_files_and_folders(tmp_path):
    with pytest.raises(InputError, match="no such file"):
        open_file(tmp_path / "absent.txt", {})
    with pytest.raises(InputError, match="folder"):
        open_file(tmp_path, {})
    assert preview_lines(tmp_path / "absent.txt") == []

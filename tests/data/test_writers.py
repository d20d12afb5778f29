"""What is written is checked by numpy.load, numpy.loadtxt, struct and csv, and read back."""

import csv
import errno
import io
import os
import stat
import struct

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from data.feeds import drain
from randscope.core.errors import InputError
from randscope.data.atomic import atomic_write
from randscope.data.sources import open_file
from randscope.data.writers import write_samples, write_table

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX files")


class Pipe(io.BytesIO):
    def seekable(self):
        return False


def written(blocks, format, columns=("x",), file=None):
    file = file or io.BytesIO()
    write_samples(file, iter(blocks), format, columns)
    return file.getvalue()


def test_text_and_csv():
    blocks = [np.array([[0.1, -2.0]]), np.empty((0, 2)), np.array([[1e-300, 1 / 3]])]
    assert written(blocks, "text") == b"0.1 -2.0\n1e-300 0.3333333333333333\n"
    assert written(blocks, "csv", ["x", "y"]).splitlines()[:2] == [b"x,y", b"0.1,-2.0"]
    assert written([np.array([2**64 - 1], np.uint64)], "text") == b"18446744073709551615\n"


@pytest.mark.parametrize("file_type", [io.BytesIO, Pipe])
def test_npy(file_type):
    table = np.arange(10).reshape(5, 2)
    content = written([table[:2], table[2:]], "npy", file=file_type())
    loaded = np.load(io.BytesIO(content))
    assert loaded.dtype == table.dtype and loaded.tolist() == table.tolist()


def test_npy_of_nothing():
    assert np.load(io.BytesIO(written([], "npy"))).shape == (0,)


def test_u32():
    uniforms = np.array([0, 0.5, np.nextafter(1, 0)])
    assert written([uniforms], "u32") == struct.pack("<3I", 0, 2**31, 2**32 - 1)
    for value in (1.0, -0.1, np.nan):
        with pytest.raises(InputError, match="u32"):
            written([np.array([value])], "u32")


def test_tables_keep_text_as_text():
    file = io.BytesIO()
    write_table(file, ["name", "χ²"], [["=1+1", np.float64(-0.5)], ['a, "b"', None]])
    rows = list(csv.reader(io.StringIO(file.getvalue().decode("utf-8-sig"))))
    assert rows == [["name", "χ²"], ["'=1+1", "-0.5"], ['a, "b"', ""]]


SHAPES = st.tuples(st.integers(1, 30), st.integers(1, 3))


@settings(max_examples=100)
@given(
    arrays(np.float64, SHAPES, elements=st.floats(-1e100, 1e100)),
    st.sampled_from(["text", "csv", "npy"]),
)
def test_samples_come_back_the_same(tmp_path, samples, format):
    width = samples.shape[1]
    path = tmp_path / "samples"
    path.write_bytes(written([samples], format, ["x", "y", "z"][:width]))
    # Naming the columns keeps one that happens to count 0, 1, 2 from passing for an index.
    every = " ".join("123"[:width]) if min(samples.shape) > 1 else ""
    feed = open_file(path, {"values": "samples", "column": every})
    assert drain(feed.reader()) == samples.ravel().tolist()


@settings(max_examples=60)
@given(arrays(np.uint64, st.integers(1, 50)), st.sampled_from(["text", "csv", "npy"]))
def test_integers_come_back_the_same(tmp_path, words, format):
    path = tmp_path / "words"
    path.write_bytes(written([words], format))
    assert open_file(path, {"range": "2^64"}).reader().raw(99).tolist() == words.tolist()


def test_a_failed_write_leaves_the_old_file_whole(tmp_path):
    path = tmp_path / "scene.json"
    path.write_bytes(b"old")
    with pytest.raises(InputError, match="No space"), atomic_write(path) as file:
        file.write(b"half")
        file.flush()
        assert path.read_bytes() == b"old"
        raise OSError(errno.ENOSPC, "No space left on device")
    assert path.read_bytes() == b"old"
    assert list(tmp_path.iterdir()) == [path]


def test_places_that_cannot_be_written(tmp_path):
    for path in (tmp_path / "absent" / "file", tmp_path, ""):
        with pytest.raises(InputError), atomic_write(path):
            pass


@posix_only
def test_links_and_permissions_survive(tmp_path):
    target, link = tmp_path / "target", tmp_path / "link"
    target.write_bytes(b"old")
    target.chmod(0o640)
    link.symlink_to(target)
    with atomic_write(link) as file:
        file.write(b"new")
    assert link.is_symlink() and target.read_bytes() == b"new"
    assert stat.S_IMODE(target.stat().st_mode) == 0o640


@posix_only
def test_a_pipe_is_written_not_replaced(tmp_path):
    path = tmp_path / "pipe"
    os.mkfifo(path)
    reading = os.open(path, os.O_RDONLY | os.O_NONBLOCK)
    with atomic_write(path) as file:
        file.write(b"new")
    assert os.read(reading, 10) == b"new" and path.is_fifo()
    os.close(reading)

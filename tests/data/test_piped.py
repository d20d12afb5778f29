"""A pipe gives what the same bytes give as a file, however they are cut into chunks."""

import base64
import gzip
import json
from contextlib import closing

import numpy as np
import pytest

from data.feeds import drain
from data.reading import chunks, each, joined, opened, said, saved, table, wrapped
from randscope.core.errors import InputError
from randscope.core.types import no_progress
from randscope.data.live import piped
from randscope.data.options import Options

RNG = np.random.default_rng(1)
DATA = RNG.bytes(3001)
U = RNG.random(900).tolist()
SIDES = joined(RNG.choice([*"HT"], 5000))
CONTENTS = {
    "raw": DATA,
    "bits on one line": joined(RNG.integers(0, 2, 9000)),
    "hexadecimal on one line": DATA.hex(),
    "base64 on one line": base64.b64encode(DATA),
    "base64 without padding": wrapped(base64.b64encode(DATA).decode().rstrip("="), 76),
    "dump": joined(f"{16 * n:08x}: {p.hex(' ', -2)}\n" for n, p in enumerate(chunks(DATA, 16))),
    "symbols on one line": SIDES,
    "words on one line": joined(RNG.choice(["Heads", "Tails"], 2000), " "),
    "log": each("{t} -> u: {x}", U, "Starting up\n"),
    "JSON Lines": each("{x}", [json.dumps({"u": u}) for u in U]),
    "JSON": json.dumps({"data": U}),
    "gzip": gzip.compress(each("{x}", U).encode()),
    "npy": saved(lambda file: np.save(file, U)),
    "tally": table([(1, 95), (2, 105), (3, 100)], "face,count\n"),
}


class Pipe:
    def __init__(self, content):
        self._chunks = chunks(content.encode() if isinstance(content, str) else content, 333)

    def chunk(self, number, timeout):
        return self._chunks[number] if number < len(self._chunks) else b""


def open_piped(content):
    return closing(
        piped.open_piped("pipe", Pipe(content), lambda: None, Options(), True, no_progress)
    )


@pytest.mark.parametrize("head", [2000, 10**6])
@pytest.mark.parametrize("name", CONTENTS)
def test_a_pipe_reads_as_a_file(monkeypatch, name, head):
    monkeypatch.setattr(piped, "HEAD_BYTES", head)
    file = opened(CONTENTS[name])
    with open_piped(CONTENTS[name]) as dataset:
        assert (dataset.kind, dataset.labels) == (file.kind, file.labels)
        assert drain(dataset.reader()) == drain(file.reader())
        assert dataset.notes == file.notes


def test_later_lines_are_counted_and_a_new_symbol_is_refused(monkeypatch):
    monkeypatch.setattr(piped, "HEAD_BYTES", 2000)
    with open_piped(each("{x}", U) + "All done now\n") as dataset:
        assert drain(dataset.reader()) == U
        assert "line 901" in said(dataset)
    with (
        open_piped(each("{x}", [*SIDES, "X"])) as dataset,
        pytest.raises(InputError, match="line 5,001: “X”"),
    ):
        drain(dataset.reader())

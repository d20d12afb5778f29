"""Generated layouts are read back as written, and damaged files give values or a clear error."""

import base64
import bz2
import gzip
import json
import lzma
import random

import numpy as np
import openpyxl
import pandas as pd
import pytest
import scipy.io
import scipy.io.wavfile

from data.reading import chunks, each, joined, opened, said, saved, wrapped, zipped
from randscope.core.errors import InputError
from randscope.data.formats import preview_lines
from randscope.data.parameters import READ_OPTIONS
from randscope.data.sources import open_file
from support import DATA

# Each gives a value and the way to write it.
VALUES = {
    "uniforms": lambda r: (u := round(r.random(), 7), f"{u:.7f}"),
    "normals": lambda r: (z := r.gauss(100, 15), f"{z:.17e}"),
    "dice": lambda r: (k := r.randint(1, 6), str(k)),
    "signed": lambda r: (k := r.randint(-500, 500), str(k)),
    "words": lambda r: (k := r.getrandbits(64), str(k)),
    "hexadecimal bytes": lambda r: (k := r.getrandbits(8), f"{k:02X}"),
    "hexadecimal words": lambda r: (k := r.getrandbits(32), f"{k:08x}"),
    "coins": lambda r: (side := r.choice(["Heads", "Tails"]), side),
}
STRINGS = {"bits": "01", "typed dice": "123456", "letters": "ACGT"}


def generated_layout(seed):
    """Known values, and a file of them."""
    r = random.Random(seed)
    name, count = r.choice([*VALUES, *STRINGS]), r.randint(60, 200)
    if name in STRINGS:
        text = joined(r.choices(STRINGS[name], k=8 * count))
        expected = [int(c) if c.isdigit() else c for c in text]
        cells = chunks(text, r.choice([4, 8, 10, 25, 64]))
    else:
        expected, cells = map(list, zip(*(VALUES[name](r) for _ in range(count)), strict=True))
    between, width = r.choice([" ", "  ", "\t", ",", ", ", ";"]), r.choice([1, 1, 1, 3, 8])
    rows = [joined(row, between) for row in chunks(cells, width)]
    line = r.choice(["{x}", "{x}", "  {x} ", "out: {x}", "{t} -> {x}", "[{t}] r = {x}", "table"])
    header = ""
    if line == "table":
        line, header = (
            f"{{n}}{between}{{x}}",
            joined(["n", *(f"v{k}" for k in range(width))], between) + "\n",
        )
    above = r.choice(
        ["", "", "# made by rng.py\n", "Random values, second run\n\n", "Starting...\n"]
    )
    below = r.choice(["", "", "\n\n", "Done.\n", "Finished in 2 seconds\n"])
    text = (above + each(line, rows, header) + below).replace("\n", r.choice(["\n", "\r\n"]))
    content = text.encode(r.choice(["utf-8", "utf-8", "utf-8-sig", "utf-16"]))
    return expected, r.choice([bytes, bytes, gzip.compress])(content)


@pytest.mark.parametrize("first", range(0, 100, 50))
def test_known_values_are_read_back_from_generated_layouts(first):
    for seed in range(first, first + 50):
        expected, content = generated_layout(seed)
        dataset = opened(content)
        assert dataset.values.tolist() == expected, (seed, said(dataset))


def sound_files():
    rng = np.random.default_rng(1)
    u, data = rng.random((12, 3)).round(3), rng.bytes(60)
    text = each("{n},{x}", u[:, 0], "n,u\n").encode()
    book = openpyxl.Workbook()
    for row in u.tolist():
        book.active.append(row)
    texts = [
        joined(
            f"{16 * n:08x}: {part.hex(' ', -2)}  ....\n" for n, part in enumerate(chunks(data, 16))
        ),
        "0000000 0001 0203 0405 0607 0809 0a0b 0c0d 0e0f\n*\n0000040 1011\n0000041\n",
        "0000000   1  20 200   4   5   6   7   8   9  10  11  12  13  14  15  16\n0000020\n",
        wrapped(base64.b64encode(data).decode(), 32),
        wrapped(data.hex(), 8),
        repr(data),
        wrapped(joined(rng.integers(0, 2, 90)), 8),
        "3." + joined(rng.integers(0, 10, 60)),
        "type: x\ncount: 2\nnumbit: 32\nff\n1a\n",
        each("{t} -> x={x} y={n}", u[:, 0]),
        each("It took {x}ms", u[:, 0]),
        each('{{"n": {n}, "u": [{x}, 1]}}', u[:, 0]),
        each("{n},2024-05-01,{x}", ["1 5 9", "2 4 8", "3 6 7"] * 3, "n,day,balls\n"),
        each("{n};{x}", rng.choice(["Heads", "Tails"], 20), "n;side\n"),
        "face count\n1 50\n2 48\n3 52\n",
        json.dumps({"a": {"b": u.tolist(), "c": [{"d": 1, "e": "x"}] * 9}}),
        "# Created by Octave\n# name: u\n# ndims: 2\n 2 1\n0.5\n0.25\n",
    ]
    return [
        *(text.encode() for text in texts),
        *(pack(text) for pack in (gzip.compress, bz2.compress)),
        lzma.compress(text, preset=0),
        zipped({"a.csv": text}),
        saved(lambda file: np.save(file, u)),
        saved(lambda file: np.save(file, np.rec.fromarrays([u[:, 0], [*"HT"] * 6]))),
        saved(lambda file: np.savez(file, u=u)),
        saved(lambda file: scipy.io.savemat(file, {"s": {"u": u, "t": "HT" * 60}})),
        saved(lambda file: scipy.io.savemat(file, {"u": u}, do_compression=True)),
        saved(lambda file: scipy.io.wavfile.write(file, 8000, u)),
        saved(pd.DataFrame(u, columns=[*"abc"]).to_parquet),
        saved(book.save),
        *(path.read_bytes() for path in sorted((DATA / "workbooks").iterdir())),
    ]


SCRAPS = [
    *(bytes([b]) for b in b'0 1\n\n\t,;:*"[]{}=-.#e\0\xff'),
    b"nan",
    b"1e999",
    b"9" * 25,
    b"\xff" * 4,
]
OPTIONS = {
    **{param.name: list(param.options) for param in READ_OPTIONS if hasattr(param, "options")},
    "column": ["1", "2", "all", "2 1", "u"],
    "range": ["2^64", "-5..5", "1"],
    "encoding": ["utf-16", "cp1252", "hex", "idna"],
    "sheet": ["1", "2", "u"],
    "skip": [1, 2],
}


def damaged(content, r):
    for _ in range(r.choice([0, 1, 1, 2, 5])):
        at = r.randrange(len(content) + 1)
        scrap = r.choice([r.choice(SCRAPS), r.randbytes(1)])
        cut = r.choice([0, len(scrap), len(scrap), r.randrange(30), len(content)])
        content = content[:at] + scrap + content[at + cut :]
    names = r.sample(list(OPTIONS), r.choice([0, 0, 1, 2]))
    return content, {name: r.choice(OPTIONS[name]) for name in names}


def check_damaged(path, content, options):
    path.write_bytes(content)
    try:
        dataset = open_file(path, options)
    except InputError as error:
        assert len(str(error).splitlines()) == 1
        preview_lines(path)
        return
    assert len(dataset.values) == dataset.count
    assert "\n" not in said(dataset)


def test_damaged_files_give_values_or_a_clear_error(tmp_path):
    r = random.Random(1)
    for content in sound_files():
        for _ in range(12):
            check_damaged(tmp_path / "anything", *damaged(content, r))

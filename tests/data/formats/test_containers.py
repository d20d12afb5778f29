"""Archives, JSON, .npz, .mat, WAV and Parquet. Python's own libraries and SciPy write them."""

import bz2
import errno
import gzip
import importlib.util
import io
import json
import lzma
import struct
import tarfile
import tempfile
import wave

import numpy as np
import pandas as pd
import pytest
import scipy.io
import scipy.io.wavfile

import randscope
from data.feeds import RANDU, RANDU_INTEGERS
from data.reading import advice, check, each, opened, refusal, said, saved, values, zipped
from randscope import InputError
from randscope.data.formats import archives, format, json_file, preview_lines, raw

U = RANDU.tolist()
TEXT = each("{x!r}", U).encode()
WORDS = np.array(RANDU_INTEGERS, "<u4")
DICE = np.random.default_rng(1).integers(1, 7, 100)


def tarred(name, content):
    with tarfile.open(fileobj=(buffer := io.BytesIO()), mode="w:gz") as archive:
        member = tarfile.TarInfo(name)
        member.size = len(content)
        archive.addfile(member, io.BytesIO(content))
    return buffer.getvalue()


PACKERS = {
    "gz": lambda name, content: gzip.compress(content[:100]) + gzip.compress(content[100:]),
    "bz2": lambda name, content: bz2.compress(content),
    "xz": lambda name, content: lzma.compress(content, preset=0),
    "zip": lambda name, content: zipped(
        {"README.md": "x" * 10**5, f"run/{name}": content, "__MACOSX/._a": "b"}
    ),
    "tgz": tarred,
}


@pytest.mark.parametrize("extension", PACKERS)
def test_what_an_archive_holds_is_read_as_any_file(tmp_path, monkeypatch, extension):
    monkeypatch.setattr(raw, "LOADED_BYTES", 0)
    pack = PACKERS[extension]
    assert values(pack("a.txt", TEXT)) == U
    assert values(pack("a.npy", saved(lambda file: np.save(file, RANDU)))) == U
    assert (
        values(pack("a.u32", WORDS.tobytes()), f"a.u32.{extension}".replace("u32.tgz", "tgz"))
        == RANDU_INTEGERS
    )
    packed = pack("a.bin", WORDS.tobytes())
    assert values(packed, **advice(opened(packed).notes, "format")) == RANDU_INTEGERS
    assert "line 901" in str(refusal(pack("a.txt", TEXT + b"7.5\n")))
    error = refusal(packed[:-30])
    assert values(packed[:-30], **advice([error.message], "format")) == list(packed[:-30])
    (tmp_path / "a").write_bytes(pack("a.txt", TEXT))
    assert preview_lines(tmp_path / "a")[0] == repr(U[0])


def test_several_files_in_an_archive():
    content = zipped({"a.txt": TEXT, "b (2).txt": TEXT[:5000] + b"1", "log.txt": "seed 1"})
    assert values(content, sheet=refusal(content).choices[0]) == U
    assert len(values(content, sheet=refusal(content).choices[1])) < 900
    assert "file “log.txt”" in said(opened(zipped({"a.txt": TEXT, "log.txt": "seed 1"})))


def test_limits_of_archives(monkeypatch):
    content = TEXT
    for _ in range(3):
        content = gzip.compress(content)
    assert values(content) == U
    assert "more than 3 deep" in str(refusal(gzip.compress(content)))
    monkeypatch.setattr(archives, "MAX_MEMBERS", 10)
    assert "more than 10 members" in str(refusal(zipped({f"{n}": "1" for n in range(11)})))
    monkeypatch.setattr(format, "MAX_UNPACKED_BYTES", 10**6)
    zeros = np.zeros(10**6)
    bombs = [pack("a", zeros.tobytes()) for pack in PACKERS.values()]
    bombs.append(saved(lambda file: np.savez_compressed(file, zeros)))
    bombs.append(saved(lambda file: scipy.io.savemat(file, {"z": zeros}, do_compression=True)))
    bombs.append(saved(pd.DataFrame({"z": zeros}).to_parquet))
    for bomb in bombs:
        assert "unpacks to more than 1 MB" in str(refusal(bomb))


def test_a_huge_archive_is_refused_from_its_start(monkeypatch):
    sizes = []
    monkeypatch.setattr(
        archives.SpooledFile,
        "append",
        lambda file, data: sizes.append(len(data)) or setattr(file, "size", sum(sizes)),
    )
    assert "500 MB" in str(refusal(gzip.compress(bytes(10**6)) * 5000))
    assert sum(sizes) < 50 * 10**6


@pytest.mark.parametrize(
    "document",
    [
        {
            "jsonrpc": "2.0",
            "result": {"random": {"data": U, "time": "2024-05-01 12:00:00Z"}},
            "id": 4,
        },
        {"proof": "c2lnbmF0dXJl" * 20, "range": [0, 1], "data": U},
        [{"seed": 1, "data": U}],
        {"runs": [U[:300], U[300:]]},
        {"rows": [{"n": n, "out": {"u": u}, "ok": True} for n, u in enumerate(U)]},
        {"i": list(range(900)), "u": U},
        list(map(repr, U)),
    ],
    ids=lambda document: str(document)[:15],
)
def test_json_documents(document):
    for indent, encoding in ((None, "utf-8"), (2, "utf-16")):
        assert values(json.dumps(document, indent=indent).encode(encoding)) == U
    assert values(f"```json\n{json.dumps(document)}\n```\n") == values(repr(document)) == U


def test_json_that_needs_a_choice_or_a_correction(monkeypatch):
    text = json.dumps({"first": U, "second": U[:500]})
    assert refusal(text).choices == ("first", "second")
    assert values(f"HTTP/1.1 200 OK\nServer: test\n\n{text}", sheet="first") == U
    assert values(text, sheet="second") == values(text, column="second") == U[:500]
    assert values(json.dumps({"data": [2**64 - 1, 2**63 + 1, 5]})) == [2**64 - 1, 2**63 + 1, 5]
    assert values(json.dumps({"data": [0.5, None, 0.25]}), missing="omit") == [0.5, 0.25]
    assert values("".join(json.dumps({"u": u}, indent=1) for u in U)) == U
    assert values("".join(json.dumps({"u": U * 9}) + "\n" for _ in range(2))) == U * 18
    assert "line 1: it is not valid JSON" in str(refusal(text[:-40]))
    for deep in ("[" * 100_000, '{"a":' * 100_000, '[{"a":' * 17 + "1" + "}]" * 17):
        assert "more than 32 deep" in str(refusal(deep))
    monkeypatch.setattr(json_file, "MAX_JSON_BYTES", 1000)
    assert "at most" in str(refusal(text))
    assert values(json.dumps(U)) == U


def mat(**variables):
    return saved(lambda file: scipy.io.savemat(file, variables, do_compression=len(variables) > 1))


def npz(**arrays):
    return saved(lambda file: np.savez_compressed(file, **arrays))


@pytest.mark.parametrize("write", [mat, npz])
def test_named_arrays(write):
    assert values(write(u=RANDU, seed=1)) == U
    assert values(write(t=np.arange(900), u=RANDU)) == U
    assert values(write(u=RANDU.reshape(-1, 3))) == U
    assert values(write(w=WORDS.astype(np.uint64) << 33)) == [k << 33 for k in RANDU_INTEGERS]
    check(opened(write(x=RANDU[:400], y=RANDU[500:])), "points", np.c_[RANDU[:400], RANDU[500:]])
    both = write(u=RANDU, dice=DICE)
    assert refusal(both).choices == ("u", "dice")
    assert values(both, sheet="dice") == DICE.tolist()
    dataset = opened(small := write(u=RANDU, dice=DICE[:20]))
    assert values(small, **advice(dataset.other_readings, "sheet")) == DICE[:20].tolist()
    assert "Left out" in said(dataset)


def test_a_matlab_table_is_left_out_under_its_own_name():
    """An object has no dimensions: its flags are followed by its name, "MCOS" and its class."""

    def element(type, data):
        return struct.pack("=II", type, len(data)) + data + bytes(-len(data) % 8)

    words = b"".join(element(1, word) for word in (b"results", b"MCOS", b"table"))
    table = element(14, element(6, struct.pack("=II", 17, 0)) + words)
    assert "variable “results”" in said(opened(mat(u=RANDU) + table))


def test_matlab_and_octave():
    assert values(mat(run={"seed": 1, "out": {"u": RANDU}}, name="RANDU")) == U
    matrix = mat(u=RANDU.reshape(3, -1).T)
    assert values(matrix, **advice(opened(matrix).other_readings, "order")) == U
    assert "variable “z”" in said(opened(mat(u=RANDU, z=RANDU * 1j)))
    assert "-v7" in str(refusal(b"MATLAB 7.3 MAT-file" + bytes(600)))
    octave = (
        "# Created by Octave 8.4.0\n# name: seed\n# type: scalar\n1\n\n\n"
        "# name: u\n# type: matrix\n# ndims: 2\n 900 1\n"
    )
    assert values(octave.encode() + TEXT) == U


class Trap:
    def __reduce__(self):
        return pytest.fail, ("it was unpickled",)


def test_nothing_is_unpickled():
    array = np.array([Trap()] * 5)
    for content in (npz(a=array), saved(lambda file: np.save(file, array))):
        assert "pickled" in str(refusal(content))


def sound(frames, width, channels=1):
    def write(file):
        with wave.open(file, "wb") as out:
            out.setparams((channels, width, 44100, 0, "NONE", ""))
            out.writeframes(b"".join(k.to_bytes(width, "little", signed=width > 1) for k in frames))

    return saved(write)


@pytest.mark.parametrize("width", [1, 2, 3, 4])
def test_wav_files(width):
    frames = [
        (k * 2 >> 32 - 8 * width) - (width > 1) * 2 ** (8 * width - 1) for k in RANDU_INTEGERS
    ]
    check(opened(sound(frames, width)), "samples", frames)
    assert values(sound(frames, width, 2), column="right") == frames[1::2]
    cut = opened(sound(frames, width)[: -10 * width])
    assert cut.values.tolist() == frames[:-10] and "sooner" in said(cut)


def test_other_wav_files():
    floats = saved(lambda file: scipy.io.wavfile.write(file, 8000, RANDU.astype("f4")))
    check(opened(floats), "samples", RANDU.astype("f4"))
    silence = bytearray(sound([0] * 100, 2))
    check(opened(bytes(silence)), "samples", [0] * 100)
    struct.pack_into("<H", silence, 20, 85)
    assert "compressed" in str(refusal(bytes(silence)))


def test_parquet_says_how_to_get_pyarrow(monkeypatch):
    content = saved(pd.DataFrame({"u": RANDU}, RANDU_INTEGERS).to_parquet)
    assert values(content) == U
    monkeypatch.setattr(importlib.util, "find_spec", lambda name: None)
    assert "pip install pyarrow" in str(refusal(content))


def test_a_full_disk_is_not_called_a_damaged_archive(tmp_path, monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    (tmp_path / "u.txt.gz").write_bytes(gzip.compress(b"0.5 0.25 0.125"))
    monkeypatch.setattr(tempfile.SpooledTemporaryFile, "write", full)
    with pytest.raises(InputError, match="nowhere to unpack it: No space"):
        randscope.read(tmp_path / "u.txt.gz")


@pytest.mark.filterwarnings("ignore:Stored array in format 3.0")
def test_records_keep_names_beyond_latin_1(tmp_path):
    np.save(tmp_path / "a.npy", np.array([(0.5, 7), (0.25, 9)], [("θ", float), ("数", int)]))
    assert randscope.read(tmp_path / "a.npy", column="θ").values.tolist() == [0.5, 0.25]

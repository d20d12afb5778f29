"""Pipes and Python functions. Expected values are what the test itself feeds in, or NumPy's."""

import os
import random
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from pathlib import Path

import numpy as np
import pytest

from data.feeds import RANDU, RANDU_INTEGERS, drain
from randscope.core.errors import Cancelled, InputError, NoDataYet
from randscope.data.live import piped
from randscope.data.live import recording as live
from randscope.data.sources import open_file, open_python, open_stdin, python_names

APP = str(Path(__file__).parents[3] / "app")
TEXT = "".join(f"{u!r}\n" for u in RANDU.tolist()).encode()


@pytest.fixture
def pipe(monkeypatch):
    """The writing end of this process's standard input."""
    monkeypatch.setattr(piped, "SHORT_LOOK", 0.01)
    reading, writing = os.pipe()
    with open(reading) as stdin, open(writing, "wb", buffering=0) as writer:
        monkeypatch.setattr(sys, "stdin", stdin)
        yield writer


def pour(pipe, content):
    def write():
        with suppress(OSError, ValueError), pipe:
            pipe.write(content)

    threading.Thread(target=write, daemon=True).start()


@pytest.mark.parametrize("replay", [True, False])
@pytest.mark.parametrize("format", ["auto", "f64", "u32be"])
def test_a_pipe_gives_its_numbers_and_ends(pipe, format, replay):
    words = (np.array(RANDU_INTEGERS) * 2).astype(">u4")
    pour(pipe, {"auto": TEXT, "f64": RANDU.tobytes(), "u32be": words.tobytes()}[format] * 100)
    with closing(open_stdin({"format": format}, replay)) as dataset:
        assert drain(dataset.reader()) == RANDU.tolist() * 100
        assert dataset.length == 90_000


def test_readers_on_several_threads_get_the_same_numbers(pipe):
    pour(pipe, TEXT * 100)
    with closing(open_stdin({})) as dataset, ThreadPoolExecutor(3) as pool:
        for values in pool.map(drain, [dataset.reader() for _ in range(3)]):
            assert values == RANDU.tolist() * 100


def test_a_stalled_pipe_starves_and_then_goes_on(pipe):
    pipe.write(TEXT[:4000].rpartition(b"\n")[0] + b"\n0.1")
    with closing(open_stdin({})) as dataset:
        reader = dataset.reader()
        assert len(reader.uniforms(1000)) > 100
        with pytest.raises(NoDataYet):
            reader.uniforms(1)
        pipe.write(b"25\n0.5\n0.5x\n")
        values = []
        with pytest.raises(InputError, match=r"standard input: line \d+: “0.5x”"):
            drain(reader, into=values)
        assert values == [0.125, 0.5]


def test_numbers_on_one_endless_line_arrive(pipe):
    pipe.write(b"0.25 0.5 " * 50 + b"0.1")
    with closing(open_stdin({})) as dataset:
        pipe.write(b"25 ")
        assert drain(dataset.reader(), 101) == [0.25, 0.5] * 50 + [0.125]


def test_waiting_can_be_cancelled_and_the_pipe_opened_again(pipe):
    def cancel(fraction):
        raise Cancelled

    with pytest.raises(Cancelled):
        open_stdin({}, progress=cancel)
    pour(pipe, b"a,b\n0.1,0.2\n0.4,0.3\n")
    for column, expected in (("a", [0.1, 0.4]), ("b", [0.2, 0.3])):
        with closing(open_stdin({"column": column})) as dataset:
            assert drain(dataset.reader()) == expected


def test_an_empty_pipe_is_refused(pipe):
    pipe.close()
    with pytest.raises(InputError, match="without giving a number"):
        open_stdin({})


def test_a_full_recording_ends_and_says_so(pipe, monkeypatch):
    monkeypatch.setattr(live, "MAX_RECORDED", 500)
    # On Windows a pipe holds only 4 KB, so this waits for the reader.
    threading.Thread(target=pipe.write, args=(TEXT,), daemon=True).start()
    with closing(open_stdin({})) as dataset:
        assert drain(dataset.reader()) == RANDU[:500].tolist()
        assert "ends at 500" in dataset.notes[-1].text


@pytest.mark.skipif(os.name != "posix", reason="needs a named pipe")
def test_a_named_pipe_is_read_live(tmp_path):
    path = tmp_path / "pipe"
    os.mkfifo(path)
    threading.Thread(target=path.write_bytes, args=(TEXT,), daemon=True).start()
    with closing(open_file(path, {})) as dataset:
        assert drain(dataset.reader()) == RANDU.tolist()


def start(code):
    prelude = f"import sys; sys.path.insert(0, {APP!r}); from randscope.data.sources import *\n"
    command = [sys.executable, "-c", prelude + code]
    return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)


def test_a_stalled_pipe_does_not_hold_up_exit():
    with start("dataset = open_stdin({})") as process:
        process.stdin.write(TEXT)
        process.stdin.flush()
        assert process.wait(60) == 0


FUNCTIONS = """
import ctypes, itertools, os, random, sys
import numpy as np

generator = np.random.default_rng(1)
bits = np.random.PCG64(1)
_python = random.Random(1)
_calls = itertools.count(1)

def one(): return _python.random()
def many(n): return generator.random(n)
def factory(): return np.random.default_rng(1)
def words(): return _python.getrandbits(64)
def three():
    print("starting")
    yield from (0.5, 0.25, 0.125)
def _after_50(act): return 0.5 if next(_calls) <= 50 else act()
def raises(): return _after_50(lambda: 1 / 0)
def strays(): return _after_50(lambda: 1.5 if next(_calls) == 52 else random.random())
def exits(): return _after_50(lambda: sys.exit(3))
def forgets(): return _after_50(lambda: None)
def hangs(): return _after_50(lambda: __import__("time").sleep(600))
def dies(): os._exit(7)
def needs(a, b): pass
"""


@pytest.fixture
def script(tmp_path):
    path = tmp_path / "mine.py"
    path.write_text(FUNCTIONS)
    return path


@pytest.mark.parametrize("name", ["one", "many", "bits", "factory", "words"])
def test_kinds_of_function(script, name):
    python = random.Random(1)
    expected = np.random.default_rng(1).random(20_000).tolist()
    if name == "one":
        expected = [python.random() for _ in range(20_000)]
    if name == "words":
        expected = [(python.getrandbits(64) >> 11) / 2**53 for _ in range(20_000)]
    with closing(open_python(f"{script}:{name}", {})) as dataset:
        assert drain(dataset.reader(), 20_000) == drain(dataset.reader(), 20_000) == expected


def test_an_iterator_ends_and_its_printing_is_no_data(script):
    with closing(open_python(f"{script}:three", {})) as dataset:
        assert drain(dataset.reader()) == [0.5, 0.25, 0.125]
        assert dataset.length == 3


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("raises", "line 18: ZeroDivisionError"),
        ("strays", r"value 51: 1.5 is outside \[0, 1\)"),
        ("exits", r"exit\(3\)"),
        ("forgets", "gave None"),
        ("hangs", "gave no number for 0.5 s"),
    ],
)
def test_a_failure_comes_after_the_good_values(script, name, words):
    options = {"patience": 0.5} if name == "hangs" else {}
    with closing(open_python(f"{script}:{name}", options)) as dataset:
        values = []
        with pytest.raises(InputError, match=words):
            drain(dataset.reader(), into=values)
        assert values == [0.5] * 50


@pytest.mark.parametrize(("name", "words"), [("dies", "status 7"), ("mny", "did you mean many")])
def test_a_function_that_gives_nothing_is_refused(script, name, words):
    with pytest.raises(InputError, match=words):
        open_python(f"{script}:{name}", {})


def test_names_are_found_without_running_the_file(script):
    script.write_text(FUNCTIONS + "raise SystemExit\n")
    names = python_names(script)
    assert names[:2] == ["one", "many"] and names[-2:] == ["generator", "bits"]
    assert "needs" not in names and "_python" not in names
    script.write_text("x = 1\ndef f(:\n")
    with pytest.raises(InputError, match="line 2: SyntaxError"):
        python_names(script)


@pytest.mark.skipif(sys.platform != "linux", reason="looks in /proc")
def test_the_child_dies_with_its_parent(tmp_path):
    path = tmp_path / "stuck.py"
    path.write_text(
        "import os\ndef f():\n    yield from [os.getpid()] * 4096\n    sum(range(10**11))\n"
    )
    code = f"dataset = open_python({f'{path}:f'!r}, {{'values': 'samples'}})\n"
    with start(code + "print(int(dataset.reader().uniforms(1)[0]), flush=True); input()") as parent:
        status = Path(f"/proc/{int(parent.stdout.readline())}/stat")
        parent.kill()
    with suppress(FileNotFoundError, ProcessLookupError):
        for _ in range(600):
            if status.read_text().rpartition(") ")[2][0] == "Z":
                return
            time.sleep(0.05)
        pytest.fail("the child is still running")

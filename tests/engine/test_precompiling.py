"""The real background process. Its list is cut down by a sitecustomize module."""

import os
import subprocess
import sys
import time

import pytest

from randscope.engine.precompiling import Precompiler
from support import APP

GOLDEN = "generators.golden._golden_steps(uint64[1C], uint64[1C])"


@pytest.fixture
def listing(tmp_path, monkeypatch):
    def listing(expression):
        (tmp_path / "sitecustomize.py").write_text(
            "import os, time\nfrom randscope.core import signatures\n"
            f"signatures.listed_signatures = lambda: {expression}\n",
            encoding="utf-8",
        )

    monkeypatch.setenv("PYTHONPATH", os.pathsep.join([str(tmp_path), str(APP)]))
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.delenv("RANDSCOPE_PRECOMPILE")
    return listing


def test_what_it_compiled_is_not_compiled_again(listing):
    # Called directly, since at the lowest priority it would wait behind the other tests.
    listing(f"['generators.golden._gone(int64)', {GOLDEN!r}]")
    code = "from randscope.engine.precompiling import *; sys.exit(compile_listed())"
    done = subprocess.run([sys.executable, "-c", code], capture_output=True)
    assert done.returncode == 1 and b"_gone" in done.stderr
    code = """
import randscope
from numba.core import event
with event.install_recorder("numba:compile") as recorder:
    randscope.stream("golden").generator.raw(3)
print(len(recorder.buffer))
"""
    assert subprocess.check_output([sys.executable, "-c", code]).strip() == b"0"


@pytest.mark.parametrize("ending", ["the window closes", "the window is killed"])
def test_it_takes_only_spare_time_and_ends_with_the_window(listing, tmp_path, ending):
    listing(f"os.mkdir({str(tmp_path / 'working')!r}) or time.sleep(600)")
    precompiler = Precompiler()
    precompiler.start()
    with precompiler.process as process:
        while not (tmp_path / "working").exists():
            assert process.poll() is None
            time.sleep(0.02)
        priority = os.getpriority(os.PRIO_PROCESS, process.pid) if os.name == "posix" else 19
        if ending == "the window closes":
            precompiler.stop()
        else:
            process.stdin.close()  # as the system does
        assert process.wait(120) != 0 and priority >= 19


def test_it_does_not_start_when_switched_off_or_after_the_close(monkeypatch):
    switched_off = Precompiler()
    monkeypatch.delenv("RANDSCOPE_PRECOMPILE")
    closed = Precompiler()
    closed.stop()
    for precompiler in (switched_off, closed):
        precompiler.start()
        assert precompiler.process is None

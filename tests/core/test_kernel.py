import os
import subprocess
import sys

from randscope.core.kernel import compiling, kernel
from support import APP

PROGRAM = """
from randscope.core.kernel import kernel

@kernel
def inner(x):
    return x + 1

@kernel
def outer(x):
    return 2 * inner(x)

print(outer(2))
"""


def test_a_damaged_cache_is_passed_over_and_mended(tmp_path):
    (tmp_path / "kernels.py").write_text(PROGRAM)
    env = os.environ | {"PYTHONPATH": str(APP), "NUMBA_CACHE_DIR": str(tmp_path / "cache")}

    def result():
        return subprocess.check_output([sys.executable, tmp_path / "kernels.py"], env=env).strip()

    assert result() == b"6"
    indexes = list(tmp_path.rglob("*.nbi"))
    assert len(indexes) == 2
    for index in indexes:
        index.write_bytes(b"")
    assert result() == b"6"
    assert all(index.stat().st_size for index in indexes)


def test_a_second_signature_counts_as_compiling(monkeypatch):
    from numba.core import event

    monkeypatch.setattr("randscope.core.kernel._Kernel._cache_works", False)
    double, seen = kernel(lambda x: 2 * x), []

    class Spy(event.Listener):
        def on_start(self, _):
            seen.append(compiling())

        def on_end(self, _):
            pass

    assert double(2) == 4 and not compiling()
    with event.install_listener("numba:compile", Spy()):
        assert double(0.25) == 0.5
    assert seen == [True] and not compiling()

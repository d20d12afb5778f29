import os
import subprocess
import sys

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

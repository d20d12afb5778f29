import importlib
import os
import re
import subprocess
import sys
from contextlib import suppress

import numba
import numpy as np
import pytest
from numba.core import caching, event

from randscope.core import kernel_cache
from randscope.core.kernel import compiling, kernel
from randscope.core.signatures import listed_signatures, parse_signature, signature_of
from support import APP

KERNELS = """
from randscope.core.kernel import kernel

@kernel
def inner(x):
    return x + 1

@kernel
def outer(x):
    return 2 * inner(x)
"""


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Loads the kernels anew, as a new process would. Gives the result and the compilations."""
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.setattr(numba.config, "reload_config", lambda: None)

    def run(source=KERNELS):
        (path := tmp_path / "kernels.py").write_text(source)
        module = type(sys)("kernels")
        monkeypatch.setitem(sys.modules, "kernels", module)
        exec(compile(source, path, "exec"), vars(module))
        with event.install_recorder("numba:compile") as recorder:
            return module.outer(2), sum(happened.is_start for _, happened in recorder.buffer)

    return run


@pytest.mark.parametrize(
    "damage",
    [
        lambda own, other: own[: len(own) // 2],
        lambda own, other: own[:-900] + bytes([own[-900] ^ 1]) + own[-899:],
        lambda own, other: other,
    ],
    ids=["cut short", "one bit changed", "another kernel's code"],
)
def test_a_damaged_cache_is_passed_over_and_mended(run, tmp_path, damage):
    assert [run(), run()] == [(6, 2), (6, 0)]
    files = {path: path.read_bytes() for path in tmp_path.rglob("*.kernel")}
    for path, other in zip(files, reversed(files), strict=True):
        path.write_bytes(damage(files[path], files[other]))
    assert [run(), run()] == [(6, 2), (6, 0)]


def test_an_edit_or_an_upgrade_replaces_the_code(run, tmp_path, monkeypatch):
    edited = KERNELS.replace("x + 1", "x + 5")
    assert [run(), run(edited)] == [(6, 2), (14, 2)]
    monkeypatch.setattr(kernel_cache, "_VERSIONS", ("newer",))
    assert [run(edited), run(edited)] == [(14, 2), (14, 0)]
    assert len(list(tmp_path.rglob("*.kernel"))) == 2


def test_a_cache_that_cannot_be_written_costs_only_time(run, tmp_path):
    run()
    for path in list(tmp_path.rglob("*.kernel")):
        path.unlink()
        path.mkdir()  # stops even root
    assert run() == (6, 2)


LATE_SYMBOL = """
import ctypes, sys
from llvmlite import binding
from numba.core import cpu, types
from randscope.core import libraries
from randscope.core.kernel import kernel

# A function that, like Numba's secret for hashes, is there only once the compiler has loaded.
seven = ctypes.CFUNCTYPE(ctypes.c_int64)(lambda: 7)
late = types.ExternalFunction("late_seven", types.int64())
def refresh(context, load_compiler=cpu.CPUContext.refresh):
    binding.add_symbol("late_seven", ctypes.cast(seven, ctypes.c_void_p).value)
    load_compiler(context)
cpu.CPUContext.refresh = refresh

def import_under_lock(event, arguments):
    if event == "import" and arguments[0].startswith("scipy.linalg"):
        assert libraries._lock._is_owned()
sys.addaudithook(import_under_lock)

@kernel
def plain():
    return 6

@kernel
def needy():
    return late()

for each in (plain, needy):
    value, loaded = each(), sum(each.dispatcher().stats.cache_hits.values())
    print(value, loaded, bool({"numba.cpython.randomimpl", "scipy.linalg"} & set(sys.modules)))
"""


def test_cached_code_loads_the_compiler_only_if_it_needs_something_of_it(tmp_path):
    (path := tmp_path / "late.py").write_text(LATE_SYMBOL)
    environment = os.environ | {"PYTHONPATH": str(APP), "NUMBA_CACHE_DIR": str(tmp_path)}
    cold, warm = (
        subprocess.check_output([sys.executable, path], env=environment, text=True).splitlines()
        for _ in range(2)
    )
    assert cold == ["6 0 True", "7 0 True"]
    assert warm == ["6 1 False", "7 1 True"]


@pytest.mark.parametrize("method", ["__init__", "_index_key"])
def test_a_numba_whose_cache_is_built_otherwise_costs_only_time(run, monkeypatch, method):
    monkeypatch.setattr(caching.FunctionCache, method, lambda self: None)
    assert [run(), run()] == [(6, 2), (6, 2)]


def test_a_compilation_that_began_before_it_was_watched_may_end(run):
    run()
    event.end_event("numba:compiler_lock")
    assert not compiling()


def test_a_second_signature_counts_as_compiling():
    double, seen = kernel(eval("lambda x: 2 * x")), []  # with no file, it is never cached

    class Spy(event.Listener):
        def on_start(self, _):
            seen.append(compiling())

        def on_end(self, _):
            pass

    assert double(2) == 4 and not compiling()
    with event.install_listener("numba:compile", Spy()):
        assert double(0.25) == 0.5
    assert seen == [True] and not compiling()


def test_a_signature_reads_back_as_the_types_that_numba_sees():
    grid = np.zeros((3, 4), np.float32)
    arrays = [grid, grid.T, grid[:, 0], np.frombuffer(b"ab", np.uint8), np.zeros(2, "i8,f8")]
    values = [*arrays, 1, 0.5, True, None, np.uint64(1), np.True_, (1, 0.5), (1, 2)]
    one, _ = parse_signature(listed_signatures()[0])
    assert parse_signature(signature_of(one, values)) == (one, tuple(map(numba.typeof, values)))


def test_every_listed_signature_fits_a_kernel():
    def fits(signature):
        with suppress(ImportError, AttributeError):
            found, types = parse_signature(signature)
            return len(types) == found.__wrapped__.__code__.co_argcount

    stale = [signature for signature in listed_signatures() if not fits(signature)]
    assert not stale, "\n".join(["Remove these lines from resources/kernels.txt:", *stale])


def test_every_kernel_is_listed_or_called_by_another():
    listed = {signature.partition("(")[0] for signature in listed_signatures()}
    forgotten = []
    for path in (APP / "randscope").rglob("*.py"):
        if names := re.findall(r"^@kernel\ndef (\w+)", path.read_text(encoding="utf-8"), re.M):
            module = ".".join(path.relative_to(APP / "randscope").with_suffix("").parts)
            module = module.removesuffix(".__init__")
            found = vars(importlib.import_module(f"randscope.{module}"))
            called = {name for own in names for name in found[own].__wrapped__.__code__.co_names}
            forgotten += {f"{module}.{name}" for name in set(names) - called} - listed
    assert not forgotten, f"resources/kernels.txt lacks {forgotten}; their tests print the lines"

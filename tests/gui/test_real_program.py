"""The program itself, in its own process, on an X display."""

import os
import shutil
import subprocess
import sys
import time
from pathlib import Path

import pytest

from support import APP, program

pytestmark = pytest.mark.skipif(
    sys.platform != "linux"
    or not ((shutil.which("Xvfb") and shutil.which("xdotool")) or os.environ.get("CI")),
    reason="needs Xvfb and xdotool, which `launch.py test` installs on Linux",
)


@pytest.fixture(scope="module")
def display():
    reader, writer = os.pipe()
    command = [
        "Xvfb",
        "-displayfd",
        str(writer),
        "-screen",
        "0",
        "1280x720x24",
        "-nolisten",
        "tcp",
        "-noreset",
    ]
    with subprocess.Popen(command, pass_fds=[writer], stderr=subprocess.DEVNULL) as server:
        os.close(writer)
        with os.fdopen(reader) as announcement:
            number = announcement.readline().strip()
        yield {"DISPLAY": f":{number}", "QT_QPA_PLATFORM": "xcb", "WAYLAND_DISPLAY": ""}
        server.terminate()


def xdotool(display, *words):
    done = subprocess.run(
        ["xdotool", *words], env=os.environ | display, capture_output=True, check=True, timeout=90
    )
    return done.stdout.decode().split()


def press_until(display, child, keys, happened):
    """With no window manager the focus has to be given, and an early key can be lost."""
    window = xdotool(display, "search", "--sync", "--onlyvisible", "--name", "^Randscope$")[0]
    xdotool(display, "windowfocus", window)
    for _ in range(300):
        xdotool(display, "key", *keys)
        time.sleep(0.3)
        if happened():
            return
    child.kill()
    pytest.fail(f"{keys} had no effect")


@pytest.mark.parametrize(
    "arguments",
    [("-g", "randu", "-n", "1e12"), ("-i", "-")],
    ids=["in mid-run", "on a stalled pipe"],
)
def test_it_opens_obeys_keys_and_exits_cleanly(display, private_home, arguments):
    with program(*arguments, env=display, stdin=subprocess.PIPE, stderr=subprocess.PIPE) as child:
        press_until(display, child, ["ctrl+4", "ctrl+q"], lambda: child.poll() is not None)
        assert (child.returncode, child.stderr.read()) == (0, b"")
    assert (private_home / "settings.json").exists()
    assert not (private_home / "randscope.log").exists()


def test_a_monkey_cannot_break_it(display):
    command = [sys.executable, Path(__file__).parents[1] / "monkey.py", "200", "1"]
    done = subprocess.run(
        command, env=os.environ | display, capture_output=True, text=True, timeout=240
    )
    assert done.returncode == 0, done.stdout + done.stderr
    assert "No exception" in done.stdout


def test_no_worker_runs_while_pyqtgraph_loads(display):
    """Numba and pyqtgraph share imports, and loading both at once could leave no picture."""
    code = """
import os, sys, threading
from randscope.cli.main import main

def watch(event, arguments):
    if event == "import" and arguments[0] == "pyqtgraph":
        os._exit(10 + threading.active_count())

sys.addaudithook(watch)
main([])
"""
    done = subprocess.run(
        [sys.executable, "-c", code], cwd=APP, env=os.environ | display, timeout=90
    )
    assert done.returncode == 11

"""Long runs of the real window. They need a display, and Linux.

python tests/benchmarks/soak.py memory MINUTES     an endless run, flat out
python tests/benchmarks/soak.py closing TIMES      open the program and close it in mid-run
"""

import os
import random
import subprocess
import sys
import time
from pathlib import Path

sys.path.insert(0, APP := str(Path(__file__).parents[2] / "app"))

from common import opened, resident_megabytes, spin

from randscope.samplers import SAMPLERS
from randscope.scenes.scene import Scene
from randscope.views import VIEWS

# Closes the window as its close button would, a given time after it has opened.
CLOSING = """
import sys
from PySide6.QtCore import QTimer
from randscope.cli.main import main
from randscope.gui import application

def guard(window, guard=application.guard):
    def close():
        print(__import__("time").time(), flush=True)
        window.close()
    QTimer.singleShot(int(sys.argv[1]), close)
    guard(window)

application.guard = guard
sys.exit(main(sys.argv[2:]))
"""


def memory(minutes):
    window = opened(Scene(count=None, speed=None))
    for minute in range(1, minutes + 1):
        spin(60)
        print(
            f"minute {minute}: {resident_megabytes():.0f} MB after "
            f"{window.session.status.position:,}",
            flush=True,
        )
    window.close()


def closing(times):
    choose, slowest = random.Random(1), 0
    for _ in range(times):
        scene = [
            "-s",
            choose.choice(list(SAMPLERS)).id,
            "--view",
            choose.choice(list(VIEWS)).id,
            "-n",
            "1e12",
        ]
        command = [sys.executable, "-c", CLOSING, str(choose.randrange(2500)), *scene]
        done = subprocess.run(
            command, env=os.environ | {"PYTHONPATH": APP}, capture_output=True, timeout=120
        )
        assert (done.returncode, done.stderr) == (0, b""), (scene, done)
        slowest = max(slowest, time.time() - float(done.stdout))
    print(
        f"{times} exits with status 0 and nothing on standard error; the slowest took "
        f"{slowest:.2f} s"
    )


if __name__ == "__main__":
    {"memory": memory, "closing": closing}[sys.argv[1]](int(sys.argv[2]))

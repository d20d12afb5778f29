"""Measures Randscope beside its peers and prints a Markdown table. It needs a display.

python3 app/launch.py bench [streams uniforms orbit live report startup loading]
"""

import importlib
import subprocess
import sys

from common import within

PARTS = (
    "streams",
    "uniforms",
    "variates",
    "orbit",
    "sliders",
    "live",
    "report",
    "startup",
    "loading",
)


def print_rows(part):
    rows = importlib.import_module(part).measure()
    if part == "loading":
        rows = [within("ten million lines of text", rows[0], "`numpy.loadtxt`", rows[1], 2)]
    for row in rows:
        print("|", " | ".join([*row[:-1], "yes" if row.met else "**no**"]), "|", flush=True)


if __name__ == "__main__":
    sys.stdout.reconfigure(encoding="utf-8")
    if sys.argv[1:2] == ["--part"]:
        print_rows(sys.argv[2])
    else:
        print(
            "| work | Randscope | peer | result | target | met |\n" + "| --- " * 6 + "|", flush=True
        )
        for part in sys.argv[1:] or PARTS:  # a process each, so that none inherits another's memory
            subprocess.run([sys.executable, __file__, "--part", part], check=True)

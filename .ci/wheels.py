"""Asks pip whether Randscope installs from wheels alone on each system, and prints a table.

    python .ci/wheels.py [EXTRA …]      with the Python of .venv, after `launch.py check`

Nothing is installed. pip judges the markers of indirect requirements by the system that it runs on.
"""

import json
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

from packaging.requirements import Requirement

PYTHONS = ("3.11", "3.12", "3.13", "3.14")
# The platform of its wheels, then sys_platform and platform_machine.
SYSTEMS = {
    "Windows, x64": ("win_amd64", "win32", "AMD64"),
    "macOS 13, Arm": ("macosx_13_0_arm64", "darwin", "arm64"),
    "macOS 13, Intel": ("macosx_13_0_x86_64", "darwin", "x86_64"),
}
# Numba's last release for Intel Macs is older than this Python.
IMPOSSIBLE = {("macOS 13, Intel", "3.14")}
SHOWN = ("numba", "numpy", "pyside6_essentials")


def requirements(extras: list[str], sys_platform: str, machine: str) -> list[str]:
    text = (Path(__file__).parents[1] / "pyproject.toml").read_text(encoding="utf-8")
    project = tomllib.loads(text)["project"]
    lines = project["dependencies"]
    lines += [line for extra in extras for line in project["optional-dependencies"][extra]]
    target = {"sys_platform": sys_platform, "platform_machine": machine}
    return [
        f"{wanted.name}{wanted.specifier}"
        for wanted in map(Requirement, lines)
        if not wanted.marker or wanted.marker.evaluate(target)
    ]


def resolved(wanted: list[str], platform: str, python: str) -> dict[str, str] | None:
    with tempfile.TemporaryDirectory() as nowhere:
        command = [sys.executable, "-m", "pip", "install", "--dry-run", "--quiet", "--report=-"]
        command += ["--only-binary=:all:", "--ignore-installed", f"--target={nowhere}"]
        command += [f"--platform={platform}", f"--python-version={python}", *wanted]
        done = subprocess.run(command, stdout=subprocess.PIPE)
    if done.returncode:
        return None
    chosen = [item["metadata"] for item in json.loads(done.stdout)["install"]]
    return {item["name"].lower().replace("-", "_"): item["version"] for item in chosen}


def main(extras: list[str]) -> bool:
    failed = False
    for system, (platform, *markers) in SYSTEMS.items():
        for python in PYTHONS:
            versions = resolved(requirements(extras, *markers), platform, python)
            failed |= not versions and (system, python) not in IMPOSSIBLE
            found = versions and ", ".join(f"{name} {versions[name]}" for name in SHOWN)
            print(f"| {system} | {python} | {found or 'no wheels'} |", flush=True)
    return failed


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))

"""The launcher and the checks made before Qt loads. Nothing here installs anything."""

import ast
import importlib.util
import re
import shutil
import socket
import subprocess
import sys
import tempfile
from pathlib import Path
from types import SimpleNamespace

import pytest

from randscope.core import system

LAUNCHER = Path(__file__).parents[1] / "app" / "launch.py"
linux_only = pytest.mark.skipif(sys.platform != "linux", reason="about Linux")


@pytest.fixture
def launch():
    spec = importlib.util.spec_from_file_location("launch", LAUNCHER)
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


@pytest.mark.parametrize(
    ("arguments", "task", "rest", "qt"),
    [
        ("", "run", "", "window"),
        ("-g randu", "run", "-g randu", "window"),
        ("--help", "run", "--help", None),
        ("sample -n 3", "run", "sample -n 3", None),
        ("render -o a.png", "run", "render -o a.png", "offscreen"),
        ("menu add", "run", "menu add", "offscreen"),
        ("test", "test", "", "tests"),
        ("test -x -s -k pipe", "test", "-x -s -k pipe", "tests"),
        ("test -g randu", "run", "test -g randu", None),
        ("test --input=a.txt", "run", "test --input=a.txt", None),
        ("test -s normal-polar", "run", "test -s normal-polar", None),
        ("test -s tests/files", "test", "-s tests/files", "tests"),
        ("test --state s.json", "run", "test --state s.json", None),
        ("test -o r.csv", "run", "test -o r.csv", None),
        ("test -o addopts=", "test", "-o addopts=", "tests"),
        ("-- test", "run", "test", None),
        ("lowest -x", "lowest", "-x", "tests"),
        ("check", "check", "", None),
    ],
)
def test_arguments_choose_the_task(launch, arguments, task, rest, qt):
    assert launch.choose_task(arguments.split()) == (task, rest.split())
    assert launch.qt_use(task, rest.split()) == qt


def test_an_old_python_gets_as_far_as_the_message():
    ast.parse(LAUNCHER.read_text(encoding="utf-8"), feature_version=(3, 6))
    code = f"import sys, runpy; sys.version_info = (3, 9); runpy.run_path({str(LAUNCHER)!r})"
    result = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert result.returncode == 1 and "3.11 or newer" in result.stderr


class Steps(list):
    """Stands in for venv and pip, and lists what they were asked."""

    pip_status = 0

    def __call__(self, command):
        if "venv" in command:
            python = self.program(command[-1], "python")
            python.parent.mkdir(parents=True, exist_ok=True)
            python.touch()
            python.with_name("activate").write_text(f'VIRTUAL_ENV="{command[-1]}"\n')
            self.append("venv")
            return 0
        self.append("pip")
        if self.pip_status is None:
            raise KeyboardInterrupt
        return self.pip_status


@pytest.fixture
def provide(launch, monkeypatch, tmp_path):
    def provide(*wanted, folder="env", pip_status=0):
        steps = Steps()
        steps.program, steps.pip_status = launch.program, pip_status
        monkeypatch.setattr(launch, "run_aside", steps)
        launch.Environment(tmp_path / folder).provide(wanted)
        return steps

    monkeypatch.setattr(launch.Environment, "_works", lambda self: True)
    monkeypatch.setattr(launch.importlib.util, "find_spec", lambda name: True)
    return provide


def test_packages_are_installed_only_when_the_list_changes(provide):
    assert provide("a>=1") == ["venv", "pip"]
    assert provide("a>=1") == []
    assert provide("a>=1", "dev") == ["pip"]
    assert provide("a>=1") == provide("a>=1", "dev") == []
    assert provide("a<1") == ["pip"]
    assert provide("a>=1") == ["pip"]


def test_a_moved_or_half_made_environment_is_made_again(provide, tmp_path):
    with pytest.raises(KeyboardInterrupt):
        provide("a", pip_status=None)
    assert provide("a") == ["venv", "pip"]
    (tmp_path / "env").rename(tmp_path / "moved")
    assert provide("a", folder="moved") == ["venv", "pip"]


def test_a_failed_install_is_tried_again(launch, provide):
    with pytest.raises(launch.SetupError, match="network"):
        provide("a", pip_status=1)
    assert provide("a") == ["pip"]


def test_an_intel_mac_is_told_which_python_it_needs(launch, provide, monkeypatch):
    mac = SimpleNamespace(**vars(sys) | {"platform": "darwin", "version_info": (3, 14)})
    monkeypatch.setattr(launch, "sys", mac)
    monkeypatch.setattr(launch.platform, "machine", lambda: "x86_64")
    with pytest.raises(launch.SetupError, match="Intel Mac"):
        provide("a")
    mac.version_info = (3, 13)
    assert provide("a") == ["venv", "pip"]


def test_an_environment_made_by_hand_is_kept(provide, tmp_path):
    provide("a")
    (tmp_path / "env" / "randscope.json").unlink()
    assert provide("a") == ["pip"]


@linux_only
def test_a_read_only_checkout_uses_the_cache(launch, monkeypatch, tmp_path):
    monkeypatch.setattr(launch, "is_writable", lambda folder: False)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    assert launch.environment_folder().parent == tmp_path / "randscope"


@pytest.fixture
def bare_debian(monkeypatch):
    """No display, apt-get and sudo, and every library but xcb's cursor."""
    for variable in ("QT_QPA_PLATFORM", "DISPLAY", "WAYLAND_DISPLAY", "XDG_SESSION_TYPE"):
        monkeypatch.delenv(variable, raising=False)
    monkeypatch.setattr(system, "_loads", lambda name: "cursor" not in name)
    monkeypatch.setattr(system, "missing_font", list)
    monkeypatch.setattr(system, "is_root", lambda: False)
    monkeypatch.setattr(shutil, "which", lambda name: name in ("apt-get", "sudo"))


@linux_only
def test_missing_libraries_are_named_with_the_command(bare_debian):
    assert re.search("sudo apt-get install .* libxcb-cursor0$", system.library_problem(True))
    assert system.library_problem(False) is None


@linux_only
@pytest.mark.parametrize(("root", "agrees"), [(True, False), (False, True), (False, False)])
def test_packages_are_installed_as_root_or_by_consent(
    launch, bare_debian, monkeypatch, capsys, root, agrees
):
    commands = []
    monkeypatch.setattr(system, "is_root", lambda: root)
    monkeypatch.setattr(launch, "agrees", lambda question: agrees)
    monkeypatch.setattr(launch, "run_aside", lambda command: commands.append(command) or 0)
    launch.provide_system_packages(system, "tests")
    printed = capsys.readouterr()
    assert "libxcb-cursor0 xvfb xauth xdotool" in printed.err and not printed.out
    assert bool(commands) == (root or agrees)
    assert all((command[0] == "sudo") != root for command in commands)


@linux_only
def test_displays(bare_debian, monkeypatch):
    assert re.search("no display.*randscope render", system.display_problem())
    with tempfile.TemporaryDirectory() as folder, socket.socket(socket.AF_UNIX) as server:
        monkeypatch.setattr(system, "_X11_SOCKETS", folder)
        monkeypatch.setenv("DISPLAY", ":7.0")
        assert "DISPLAY=:7.0 does not answer" in system.display_problem()
        server.bind(f"{folder}/X7")
        server.listen()
        assert system.display_problem() is None
        monkeypatch.delenv("DISPLAY")
        monkeypatch.setenv("WAYLAND_DISPLAY", f"{folder}/X7")
        assert system.display_problem() is None
    assert "WAYLAND_DISPLAY" in system.display_problem()
    monkeypatch.setenv("QT_QPA_PLATFORM", "offscreen")
    assert system.display_problem() is None


@linux_only
@pytest.mark.skipif(not shutil.which("readelf"), reason="needs readelf")
def test_the_list_covers_what_qt_links_to():
    """The expected names come from readelf, on the installed Qt."""
    qt = Path(importlib.util.find_spec("PySide6").origin).parent / "Qt"
    files = [qt / f"lib/libQt6{name}.so.6" for name in ("Core", "Gui", "Widgets", "DBus", "XcbQpa")]
    dynamic = subprocess.check_output(
        ["readelf", "-d", *files, qt / "plugins/platforms/libqxcb.so"]
    )
    linked = set(re.findall(r"NEEDED.*\[(.*)\]", dynamic.decode()))
    everywhere = re.compile(r"libQt6|libicu|ld-linux|lib(c|m|z|dl|rt|pthread|gcc_s|stdc\+\+)\.")
    listed = {need.name for need in system.DRAWING + system.X11}
    assert {name for name in linked if not everywhere.match(name)} <= listed

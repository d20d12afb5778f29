"""The entries in the applications menu, and the program that they start."""

import json
import os
import plistlib
import shutil
import subprocess
import sys
import time
from pathlib import Path

import pytest
from PIL import Image
from PySide6.QtCore import QTimer

from randscope.cli import applications_menu, windowed
from randscope.cli.main import main
from randscope.core.errors import InputError
from randscope.core.version import __version__

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs a POSIX shell")
LISTS_ITS_WORDS = """
import json, os, sys
with open(sys.argv[0] + ".part", "w") as file:
    json.dump(sys.argv, file)
os.rename(file.name, sys.argv[0] + ".json")
"""


def once_written(path):
    for _ in range(3000):
        if not path.exists():
            time.sleep(0.02)
    return json.loads(path.read_text())


@pytest.fixture(autouse=True)
def user(tmp_path, monkeypatch):
    folder = tmp_path / "Zoë Müller"
    for variable in ("HOME", "XDG_DATA_HOME", "APPDATA"):
        monkeypatch.setenv(variable, str(folder))
    return folder


@pytest.fixture
def awkward(tmp_path):
    """A command whose paths hold all that needs quoting, and the file where it lists its words."""
    folder = tmp_path / 'cours d\'été "100%" $HOME `x` \\ %f'
    folder.mkdir()
    (python := folder / "python").symlink_to(os.path.realpath(sys.executable))
    (script := folder / "words.py").write_text(LISTS_ITS_WORDS)
    return [str(python), str(script)], folder / "words.py.json"


def test_it_is_added_once_and_removed(user, capsys):
    assert main(["menu", "add"]) == main(["menu", "add"]) == 0
    entry = Path(capsys.readouterr().out.splitlines()[-1].partition(": ")[2])
    assert list(entry.parent.iterdir()) == [entry] and entry.is_relative_to(user)
    assert main(["menu", "remove"]) == main(["menu", "remove"]) == 0
    assert not entry.exists() and "is not in" in capsys.readouterr().out


def test_a_folder_that_cannot_be_made_is_named(user, capsys):
    user.touch()
    assert main(["menu", "add"]) == 2
    assert f"cannot change {user}" in capsys.readouterr().err


@pytest.mark.skipif(
    sys.platform != "linux" or not (shutil.which("gio") and shutil.which("desktop-file-validate")),
    reason="needs GLib's gio and desktop-file-utils",
)
def test_the_desktop_accepts_the_entry_and_starts_its_command(awkward):
    command, words = awkward
    entry = applications_menu.DesktopEntry()
    entry.add(command)
    assert subprocess.check_output(["desktop-file-validate", entry.path]) == b""
    subprocess.run(["gio", "launch", entry.path], check=True)
    assert once_written(words) == command[1:]


@pytest.mark.skipif(sys.platform != "win32", reason="needs the Windows shell")
def test_the_start_menus_shortcut_starts_its_command(tmp_path):
    (script := tmp_path / "cours d'été Ω.py").write_text(LISTS_ITS_WORDS)
    shortcut = applications_menu.StartMenuShortcut()
    shortcut.add([sys.executable, str(script)])
    os.startfile(shortcut.path)
    assert once_written(Path(f"{script}.json")) == [str(script)]


@posix_only
def test_the_bundle_starts_its_command_and_has_an_icon(awkward):
    command, words = awkward
    bundle = applications_menu.Bundle()
    bundle.add(command)
    contents = bundle.path / "Contents"
    facts = plistlib.loads((contents / "Info.plist").read_bytes())
    subprocess.run([contents / "MacOS" / facts["CFBundleExecutable"], "a b"], check=True)
    assert json.loads(words.read_text()) == [command[1], "a b"]
    with Image.open(contents / "Resources" / facts["CFBundleIconFile"]) as icon:
        colours = {colour for _, colour in icon.convert("RGBA").getcolors(10**6)}
    assert {(0, 0, 0, 0), (0x62, 0xBD, 0xF5, 255), (0xF5, 0xB0, 0x2E, 255)} <= colours
    (contents / "Info.plist").write_bytes(plistlib.dumps({"CFBundleIdentifier": "another"}))
    with pytest.raises(InputError, match="another application"):
        bundle.remove()


def test_the_entrys_program_runs_from_anywhere(tmp_path, monkeypatch):
    monkeypatch.delenv("PYTHONPATH", raising=False)
    command = [sys.executable, "-P", windowed.__file__, "--version"]
    assert __version__ in subprocess.check_output(command, cwd=tmp_path, text=True)


@pytest.mark.skipif(sys.platform == "win32", reason="the box is not Qt's there")
def test_with_no_console_a_failure_is_shown_in_a_box(qapp, monkeypatch):
    shown = []

    def read_and_close():
        box = qapp.activeModalWidget()
        shown.append(box.text())
        box.accept()

    with monkeypatch.context() as patch:
        for name in ("stdin", "stdout", "stderr"):
            patch.setattr(sys, name, None)
        patch.setattr(sys, "argv", ["randscope", "sample", "-n", "3"])
        assert windowed.main() == 0
        sys.stdout.close()
        patch.setattr(sys, "stdout", sys.__stdout__)
        patch.setattr(sys, "argv", ["randscope", "gone.csv"])
        QTimer.singleShot(0, read_and_close)
        assert windowed.main() == 2
    assert shown == ["Randscope cannot start: gone.csv: there is no such file"]

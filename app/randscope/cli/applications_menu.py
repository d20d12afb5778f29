"""`randscope menu add` and `remove`: this user's own entry in the applications menu."""

import io
import os
import platform
import plistlib
import re
import shlex
import shutil
import sys
from abc import ABC, abstractmethod
from argparse import Namespace
from pathlib import Path

from randscope.core.errors import InputError
from randscope.core.resources import resource
from randscope.core.version import __version__
from randscope.scenes.preferences import home

_ABOUT = "An oscilloscope for random numbers"
_BUNDLE_ID = "randscope.window"
_ICON_PIXELS = 512


def menu(arguments: Namespace) -> None:
    others: dict[str, type[MenuEntry]] = {"win32": StartMenuShortcut, "darwin": Bundle}
    entry = others.get(sys.platform, DesktopEntry)()
    try:
        if arguments.action == "add":
            entry.add([sys.executable, "-P", str(Path(__file__).with_name("windowed.py"))])
            print(f"Randscope is in the applications menu: {entry.path}")
        elif entry.path.exists():
            entry.remove()
            print(f"Removed {entry.path}")
        else:
            print("Randscope is not in the applications menu")
    except OSError as error:
        raise InputError(f"cannot change {entry.path}: {error.strerror or error}") from None


class MenuEntry(ABC):
    path: Path

    @abstractmethod
    def add(self, command: list[str]) -> None: ...

    def remove(self) -> None:
        self.path.unlink()


class DesktopEntry(MenuEntry):
    """Linux, by freedesktop.org's specification."""

    def __init__(self) -> None:
        shared = os.environ.get("XDG_DATA_HOME") or Path.home() / ".local/share"
        self.path = Path(shared, "applications", "randscope.desktop")

    def add(self, command: list[str]) -> None:
        words = ['"' + re.sub(r'(["`$\\])', r"\\\1", word) + '"' for word in command]
        if "%" in command[0]:  # GLib looks for the program before it has turned %% back into %
            words.insert(0, "env")
        keys = {
            "Type": "Application",
            "Name": "Randscope",
            "Comment": _ABOUT,
            "TryExec": command[0],  # hides the entry if the environment is deleted
            "Exec": " ".join(words).replace("%", "%%") + " %f",
            "Icon": str(resource("icon.svg")),
            "Terminal": "false",
            "Categories": "Education;Math;",
            "Keywords": "random;generator;statistics;probability;",
            "StartupWMClass": "Randscope",
        }
        lines = [
            f"{key}=" + value.replace("\\", "\\\\").replace("\n", "\\n")
            for key, value in keys.items()
        ]
        self.path.parent.mkdir(parents=True, exist_ok=True)
        self.path.write_bytes(os.fsencode("\n".join(["[Desktop Entry]", *lines, ""])))


class Bundle(MenuEntry):
    """macOS: an application whose program is a shell script."""

    def __init__(self) -> None:
        self.path = Path.home() / "Applications" / "Randscope.app"

    def add(self, command: list[str]) -> None:
        facts = {
            "CFBundleName": "Randscope",
            "CFBundleIdentifier": _BUNDLE_ID,
            "CFBundlePackageType": "APPL",
            "CFBundleShortVersionString": __version__,
            "CFBundleExecutable": "randscope",
            "CFBundleIconFile": "randscope.icns",
            # A script does not tell which processor it is for, and could be run under Rosetta.
            "LSArchitecturePriority": [platform.machine()],
            "NSHighResolutionCapable": True,
        }
        files = {
            "Info.plist": plistlib.dumps(facts),
            "MacOS/randscope": os.fsencode(f'#!/bin/sh\nexec {shlex.join(command)} "$@"\n'),
            "Resources/randscope.icns": _icon("ICNS"),
        }
        self._require_our_own()
        for name, content in files.items():
            path = self.path / "Contents" / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content)
        (self.path / "Contents/MacOS/randscope").chmod(0o755)

    def remove(self) -> None:
        self._require_our_own()
        shutil.rmtree(self.path)

    def _require_our_own(self) -> None:
        facts = self.path / "Contents/Info.plist"
        if facts.exists() and _BUNDLE_ID.encode() not in facts.read_bytes():
            raise InputError(f"{self.path} is another application; it was left as it is")


class StartMenuShortcut(MenuEntry):
    """Windows, where pythonw.exe is the Python that opens no console."""

    def __init__(self) -> None:
        roaming = os.environ.get("APPDATA") or Path.home() / "AppData/Roaming"
        self.path = Path(roaming, "Microsoft/Windows/Start Menu/Programs/Randscope.lnk")
        self._icon = home() / "randscope.ico"

    def add(self, command: list[str]) -> None:
        for folder in (self.path.parent, self._icon.parent):
            folder.mkdir(parents=True, exist_ok=True)
        self._icon.write_bytes(_icon("ICO"))
        windowed = Path(command[0]).with_name("pythonw.exe")
        program = str(windowed) if windowed.exists() else command[0]
        if sys.platform == "win32":
            from randscope.cli.windows_shortcut import write_shortcut

            write_shortcut(self.path, [program, *command[1:]], self._icon, _ABOUT)

    def remove(self) -> None:
        super().remove()
        self._icon.unlink(missing_ok=True)


def _icon(format: str) -> bytes:
    from randscope.gui.icon import icon_image

    icon_image(_ICON_PIXELS).save(content := io.BytesIO(), format)
    return content.getvalue()

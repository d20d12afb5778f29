"""What Qt needs from the operating system, checked before Qt loads, since it aborts otherwise.

Standard library only, with no imports from Randscope: the launcher loads this file by its path.
"""

import ctypes
import os
import shutil
import socket
import sys
from collections.abc import Iterable
from typing import NamedTuple


class Need(NamedTuple):
    """A library, program or font, and its package on each family of Linux."""

    name: str
    apt: str
    dnf: str
    pacman: str
    zypper: str


def _xcb(name: str, version: int, package: str = "libxcb") -> Need:
    numbered = f"libxcb-{name}{version}"
    return Need(f"libxcb-{name}.so.{version}", numbered, package, package, numbered)


# These follow the NEEDED entries of Qt's libraries and platform plugins.
DRAWING = (
    Need("libglib-2.0.so.0", "libglib2.0-0", "glib2", "glib2", "libglib-2_0-0"),
    Need("libgthread-2.0.so.0", "libglib2.0-0", "glib2", "glib2", "libgthread-2_0-0"),
    Need("libzstd.so.1", "libzstd1", "libzstd", "zstd", "libzstd1"),
    Need("libdbus-1.so.3", "libdbus-1-3", "dbus-libs", "dbus", "libdbus-1-3"),
    Need("libEGL.so.1", "libegl1", "libglvnd-egl", "libglvnd", "libglvnd"),
    Need("libGL.so.1", "libgl1", "libglvnd-glx", "libglvnd", "libglvnd"),
    Need("libX11.so.6", "libx11-6", "libX11", "libx11", "libX11-6"),
    Need("libxkbcommon.so.0", "libxkbcommon0", "libxkbcommon", "libxkbcommon", "libxkbcommon0"),
    Need("libfreetype.so.6", "libfreetype6", "freetype", "freetype2", "libfreetype6"),
    Need("libfontconfig.so.1", "libfontconfig1", "fontconfig", "fontconfig", "libfontconfig1"),
)
X11 = (
    Need("libxcb.so.1", "libxcb1", "libxcb", "libxcb", "libxcb1"),
    Need("libX11-xcb.so.1", "libx11-xcb1", "libX11-xcb", "libx11", "libX11-xcb1"),
    Need(
        "libxkbcommon-x11.so.0",
        "libxkbcommon-x11-0",
        "libxkbcommon-x11",
        "libxkbcommon-x11",
        "libxkbcommon-x11-0",
    ),
    _xcb("cursor", 0, "xcb-util-cursor"),
    _xcb("icccm", 4, "xcb-util-wm"),
    _xcb("image", 0, "xcb-util-image"),
    _xcb("keysyms", 1, "xcb-util-keysyms"),
    _xcb("render-util", 0, "xcb-util-renderutil"),
    _xcb("util", 1, "xcb-util"),
    *(_xcb(name, 0) for name in ("randr", "render", "shape", "shm", "xfixes")),
    *(_xcb(name, 1) for name in ("sync", "xkb")),
)
WAYLAND = tuple(
    Need(f"lib{name}.so.0", f"lib{name}0", f"lib{name}", "wayland", f"lib{name}0")
    for name in ("wayland-client", "wayland-cursor")
)
FONT = Need("a font", "fonts-dejavu-core", "dejavu-sans-fonts", "ttf-dejavu", "dejavu-fonts")
TEST_PROGRAMS = (
    Need("Xvfb", "xvfb", "xorg-x11-server-Xvfb", "xorg-server-xvfb", "xorg-x11-server-Xvfb"),
    Need("xauth", "xauth", "xorg-x11-xauth", "xorg-xauth", "xauth"),
    Need("xdotool", "xdotool", "xdotool", "xdotool", "xdotool"),
)

# The package manager's program → the field of Need that it goes by, and its way to install.
_MANAGERS = {
    "apt-get": ("apt", ["install", "-y", "--no-install-recommends"]),
    "dnf": ("dnf", ["install", "-y"]),
    "pacman": ("pacman", ["-S", "--needed", "--noconfirm"]),
    "zypper": ("zypper", ["install", "-y"]),
}
_FONT_FOLDERS = ("/usr/share/fonts", "/usr/local/share/fonts", "~/.local/share/fonts", "~/.fonts")
_X11_SOCKETS = "/tmp/.X11-unix"
_X11_FIRST_PORT = 6000
_USE_RENDER = "“randscope render -o picture.png” draws any view without one"


def display_problem() -> str | None:
    """Why no window can open here, if none can."""
    if sys.platform in ("win32", "darwin") or _usable_platform():
        return None
    for variable, platform in (("DISPLAY", "xcb"), ("WAYLAND_DISPLAY", "wayland")):
        if os.environ.get(variable) and platform in _platforms():
            return f"the display {variable}={os.environ[variable]} does not answer; {_USE_RENDER}"
    return f"there is no display to open a window on; {_USE_RENDER}"


def library_problem(window: bool) -> str | None:
    """What Qt lacks, and how to get it. `window` is False for drawing offscreen."""
    needs = missing_libraries(window)
    if not needs:
        return None
    command = install_command(needs)
    if command is None:
        return f"Qt needs {', '.join(need.name for need in needs)}; install them and try again"
    return f"Qt needs system packages that are missing; install them with: {spelled(command)}"


def missing_libraries(window: bool) -> list[Need]:
    needs: tuple[Need, ...] = DRAWING
    if window:
        platform = _usable_platform() or _platforms()[-1]
        needs += {"xcb": X11, "wayland": WAYLAND}.get(platform, ())
    return _missing(needs)


def missing_font() -> list[Need]:
    """Qt runs without a font, but draws no text."""
    if not _is_linux():
        return []
    for folder in _FONT_FOLDERS:
        for _, _, files in os.walk(os.path.expanduser(folder)):
            if any(file.lower().endswith((".ttf", ".otf", ".ttc")) for file in files):
                return []
    return [FONT]


def missing_for_tests() -> list[Need]:
    """The tests draw offscreen, and also open a real window on a virtual X display."""
    programs = [need for need in TEST_PROGRAMS if _is_linux() and not shutil.which(need.name)]
    return _missing(DRAWING + X11) + programs


def install_command(needs: Iterable[Need]) -> list[str] | None:
    """The command, to be run as root; None where the package manager is not a known one."""
    for program, (family, arguments) in _MANAGERS.items():
        if shutil.which(program):
            return [program, *arguments, *dict.fromkeys(getattr(need, family) for need in needs)]
    return None


def is_root() -> bool:
    return hasattr(os, "geteuid") and os.geteuid() == 0


def spelled(command: list[str]) -> str:
    """`command` as this user would type it."""
    return " ".join(command if is_root() else ["sudo", *command])


def _is_linux() -> bool:
    return sys.platform == "linux"


def _missing(needs: Iterable[Need]) -> list[Need]:
    return [need for need in needs if _is_linux() and not _loads(need.name)]


def _loads(library: str) -> bool:
    """Asks the loader itself, which knows every search path. Qt is about to load these anyway."""
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def _platforms() -> list[str]:
    """The platform plugins that Qt will try, in order."""
    chosen = os.environ.get("QT_QPA_PLATFORM", "").lower().split(";")
    names = [name.partition(":")[0].partition("-")[0] for name in chosen if name]
    wayland = os.environ.get("WAYLAND_DISPLAY") or os.environ.get("XDG_SESSION_TYPE") == "wayland"
    return names or (["wayland", "xcb"] if wayland else ["xcb"])


def _usable_platform() -> str | None:
    probes = {"xcb": _x11_answers, "wayland": _wayland_answers}
    return next((name for name in _platforms() if name not in probes or probes[name]()), None)


def _wayland_answers() -> bool:
    name = os.environ.get("WAYLAND_DISPLAY") or "wayland-0"
    path = os.path.join(os.environ.get("XDG_RUNTIME_DIR", ""), name)
    return "WAYLAND_SOCKET" in os.environ or _accepts(path)


def _x11_answers() -> bool:
    host, colon, screen = os.environ.get("DISPLAY", "").rpartition(":")
    number = screen.partition(".")[0]
    if not (colon and number.isascii() and number.isdigit()):
        return False
    if host in ("", "unix"):
        path = f"{_X11_SOCKETS}/X{int(number)}"
        # An X server resets when its last client leaves, and would then turn Qt away.
        return _is_listening(path) or _accepts(path)
    try:
        socket.create_connection((host.strip("[]"), _X11_FIRST_PORT + int(number)), 3).close()
    except (OSError, OverflowError, UnicodeError):
        return False
    return True


def _is_listening(path: str) -> bool:
    """Whether Linux lists a socket at `path`, which can be told without connecting to it."""
    try:
        with open("/proc/net/unix", errors="replace") as sockets:
            return any(line.endswith((f" {path}\n", f" @{path}\n")) for line in sockets)
    except OSError:
        return False


def _accepts(path: str) -> bool:
    if not hasattr(socket, "AF_UNIX"):
        return False
    with socket.socket(socket.AF_UNIX) as probe:
        probe.settimeout(1)
        try:
            probe.connect(path)
        except OSError:
            return False
    return True

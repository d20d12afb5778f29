"""What the window remembers between runs. Damage here never stops it from starting."""

import hashlib
import os
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from randscope.core.errors import InputError
from randscope.data.atomic import atomic_write
from randscope.scenes.json_files import check_header, read_json, typed, write_json
from randscope.scenes.scene import Scene
from randscope.scenes.scene_file import scene_from_json, scene_to_json

SETTINGS_VERSION = 1
THEMES = ("system", "light", "dark")
MOST_RECENT = 10

_TEXT_KEYS = ("theme", "display", "geometry", "splitter")


def home() -> Path:
    """The folder for settings, pasted data and the log."""
    import platformdirs

    return Path(os.environ.get("RANDSCOPE_HOME") or platformdirs.user_data_dir("Randscope", False))


def keep_data(content: bytes, ending: str) -> str:
    """Pasted numbers become a file, so that scenes and commands can name them. Gives its path."""
    path = home() / "pasted" / f"pasted-{hashlib.sha256(content).hexdigest()[:8]}.{ending}"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot keep the numbers in {path.parent}: {error.strerror}") from None
    with atomic_write(path) as file:
        file.write(content)
    return str(path)


@dataclass
class Preferences:
    theme: str = "system"
    display: str = ""  # the screen to present on; blank for the window's own
    geometry: str = ""
    splitter: str = ""
    recent: list[str] = field(default_factory=list)
    scene: Scene | None = None

    def remember(self, path: str) -> None:
        self.recent = [path, *(other for other in self.recent if other != path)][:MOST_RECENT]


def load_preferences() -> Preferences:
    """Whatever can be read is kept. A file that cannot be is set aside, not overwritten."""
    path, preferences = home() / "settings.json", Preferences()
    try:
        content = read_json(path)
        check_header(content, "settings", SETTINGS_VERSION)
    except InputError:
        with suppress(OSError):
            path.replace(path.with_name("settings.unreadable.json"))
        return preferences
    for key in _TEXT_KEYS:
        with suppress(InputError):
            setattr(preferences, key, typed(content, key, str, getattr(preferences, key)))
    with suppress(InputError):
        recent = typed(content, "recent", list, [])
        preferences.recent = [item for item in recent if isinstance(item, str)][:MOST_RECENT]
    with suppress(InputError):
        preferences.scene = scene_from_json(content.get("scene"))
    if preferences.theme not in THEMES:
        preferences.theme = THEMES[0]
    return preferences


def save_preferences(preferences: Preferences) -> None:
    content = {key: getattr(preferences, key) for key in (*_TEXT_KEYS, "recent")}
    content["scene"] = preferences.scene and scene_to_json(preferences.scene)
    with suppress(InputError, OSError):
        home().mkdir(parents=True, exist_ok=True)
        header = {"format": "randscope-settings", "version": SETTINGS_VERSION}
        write_json(home() / "settings.json", header | content)

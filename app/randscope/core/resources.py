"""Where the icon, themes, lessons and manual are."""

from pathlib import Path


def resource(*parts: str) -> Path:
    """A path under resources/, inside the installed package or at the top of a checkout."""
    package = Path(__file__).resolve().parents[1]
    installed = package / "resources"
    return (installed if installed.is_dir() else package.parents[1] / "resources").joinpath(*parts)

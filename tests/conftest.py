"""Keeps the tests repeatable, off the screen and out of the user's own settings."""

import os

import pytest
from hypothesis import HealthCheck, settings

from kernel_calls import KernelCalls

os.environ["QT_QPA_PLATFORM"] = "offscreen"
os.environ["RANDSCOPE_PRECOMPILE"] = "0"
if os.name == "nt":  # the offscreen platform finds no fonts there by itself
    os.environ.setdefault("QT_QPA_FONTDIR", os.path.expandvars(r"%WINDIR%\Fonts"))
KERNEL_CALLS = KernelCalls().watch()

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def private_home(tmp_path_factory, monkeypatch):
    home = tmp_path_factory.mktemp("home")
    monkeypatch.setenv("RANDSCOPE_HOME", str(home))
    return home


@pytest.fixture(autouse=True)
def kernels_are_listed():
    """What the list lacks would be compiled in front of a class."""
    yield
    if unlisted := KERNEL_CALLS.newly_unlisted():
        advice = "Add these lines to resources/kernels.txt, in order, or pass types that it lists:"
        pytest.fail("\n".join([advice, *unlisted]), pytrace=False)

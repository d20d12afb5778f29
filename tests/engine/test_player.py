"""The player on its own thread, with no window."""

import importlib
import queue
from contextlib import closing

import pytest

from randscope.core import libraries
from randscope.engine.frames import PageSetup
from randscope.engine.player import Player
from randscope.streams.sources import Sources
from support import PAGE, scene


class Events(queue.Queue):
    def frame_ready(self, frame):
        self.put(frame)

    def scene_refused(self, scene, error):
        self.put(error)

    def progressed(self, share_done):
        pass

    def failed(self, error):
        self.put(error)


@pytest.fixture
def playing():
    with closing(Sources()) as sources:
        player = Player(events := Events(), sources)
        player.lay_out(PageSetup(PAGE))
        player.start()
        yield player, events
        assert player.close(60)


def test_the_next_frame_waits_until_the_last_has_been_shown(playing):
    player, events = playing
    player.open(scene("histogram", count=10**9))
    first = events.get(timeout=90)
    player.reach(50_000)
    player.figure(PageSetup(PAGE)).result(90)
    assert events.empty()
    player.frame_shown()
    assert events.get(timeout=90).status.position >= 50_000 > first.status.position


def test_a_missing_library_is_named_once_and_not_imported_again(playing, monkeypatch):
    player, events = playing
    tries, real = [], importlib.import_module

    def refusing(name, *more):
        if name != "numba":
            return real(name, *more)
        tries.append(name)
        raise ImportError("no module named llvmlite")

    monkeypatch.setattr(libraries, "_failures", {})
    monkeypatch.setattr(importlib, "import_module", refusing)
    for generator in ("randu", "vax"):
        player.show(scene(generator=generator))
        assert "numba cannot be loaded (no module named llvmlite)" in str(events.get(timeout=90))
    assert player.close(60) and events.empty() and tries == ["numba"]

"""The scheduler on real runs, under a clock that moves only when the test or the work moves it."""

import math
from contextlib import closing
from dataclasses import replace

import pytest

from randscope.engine.run import Run
from randscope.engine.scheduler import Playback, Scheduler
from randscope.streams.sources import Sources
from support import scene


class FakeTime:
    """Each piece of work costs a millisecond."""

    def __init__(self, run):
        self.now, feed = 100.0, run.feed

        def timed(track):
            self.now += 0.001
            feed(track)

        run.feed = timed
        self.scheduler = Scheduler(run, lambda: self.now)
        self.scheduler.start_new_subject(self.now)

    def pass_by(self, seconds):
        end = self.now + seconds
        while self.now < end:
            idle = self.scheduler.work()
            self.now = min(self.now + idle, max(end, self.now))


@pytest.fixture
def start():
    with closing(Sources()) as sources:

        def begin(view="histogram", count=10**6, speed=100.0):
            time = FakeTime(Run(replace(scene(view, count=count), speed=speed), sources))
            return time, time.scheduler

        yield begin


@pytest.mark.parametrize("speed", [1, 100, 5000])
def test_the_position_follows_the_speed(start, speed):
    time, scheduler = start(speed=speed)
    time.pass_by(10.5)
    assert scheduler.status().position == pytest.approx(10.5 * speed + 0.5, abs=0.5 + speed / 50)
    assert scheduler.status().playing


def test_a_pause_holds_the_position_and_play_does_not_make_up_for_it(start):
    time, scheduler = start()
    time.pass_by(1)
    scheduler.pause()
    held = scheduler.run.position
    time.pass_by(60)
    assert (scheduler.playback, scheduler.run.position) == (Playback.PAUSED, held)
    assert scheduler.work() == math.inf
    scheduler.step()
    time.pass_by(1)
    assert scheduler.run.tracks[0].count == held + 1
    scheduler.play()
    time.pass_by(1)
    assert scheduler.run.position == pytest.approx(held + 101, abs=3)


def test_a_finished_run_sleeps_and_play_starts_it_again(start):
    time, scheduler = start(count=5000, speed=None)
    time.pass_by(5)
    status = scheduler.status()
    assert (status.position, status.finished, status.playing) == (5000, True, False)
    assert scheduler.work() == math.inf
    scheduler.play()
    assert scheduler.run.position == 0 and scheduler.status().playing


def test_a_pause_stops_long_catching_up_until_play(start):
    time, scheduler = start(count=10**12)
    time.pass_by(0.1)
    scheduler.reach(10**12)
    time.pass_by(0.3)
    assert scheduler.status().activity == "Catching up"
    scheduler.pause()
    fed = scheduler.pieces_fed
    time.pass_by(1)
    assert scheduler.playback is Playback.STOPPED and scheduler.pieces_fed == fed
    assert scheduler.status().activity.startswith("Stopped") and not scheduler.status().working
    scheduler.play()
    scheduler.work()
    assert scheduler.pieces_fed > fed


def test_a_stored_position_opens_paused_and_a_new_subject_keeps_it(start):
    time, scheduler = start()
    scheduler.open_at(700)
    scheduler.start_new_subject(time.now)
    time.pass_by(5)
    assert (scheduler.run.tracks[0].count, scheduler.playback) == (700, Playback.PAUSED)
    scheduler.play()
    scheduler.start_new_subject(time.now)
    assert scheduler.run.position == 0


def test_a_track_that_waits_for_data_does_not_hold_back_the_others(start):
    time, scheduler = start("overview")
    stalled, *others = scheduler.run.tracks
    tries = []
    stalled.advance = lambda goal: tries.append(setattr(stalled, "waiting", True))
    time.pass_by(2)
    assert [track.count for track in others] == pytest.approx([200] * 3, abs=5)
    assert 15 <= len(tries) <= 22 and scheduler.status().activity == "Waiting for data"

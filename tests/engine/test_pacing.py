import pytest

from randscope.engine.pacing import FrameClock, SampleClock


def test_samples_fall_due_at_the_speed_however_the_ticks_are_spaced():
    for ticks in (16, 64, 1024):
        clock = SampleClock()
        clock.start(0)
        assert sum(clock.take_due(tick / ticks, 50) for tick in range(1, ticks + 1)) == 1 + 50


def test_a_stall_is_not_made_up_for():
    clock = SampleClock()
    clock.start(0)
    assert clock.take_due(60, 1000) == 1 + 100


def test_one_slow_frame_does_not_hold_back_the_next_but_a_slow_view_is_spaced_out():
    frames = FrameClock()
    frames.drawn(0, 0.2, flat_out=False, position=0)
    assert frames.next_due < 0.2
    frames.drawn(1, 1.2, flat_out=False, position=0)
    assert frames.next_due == pytest.approx(1.8)

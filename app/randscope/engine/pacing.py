"""When samples and frames fall due. Times are in seconds, and the caller reads the clock."""

FRAME_SECONDS = 1 / 30
_FLAT_OUT_FRAME_SECONDS = 1 / 10  # the time saved goes to sampling
_SETTLED_COUNT = 10**8  # beyond this a picture barely changes from frame to frame
_SETTLED_FRAME_SECONDS = 1 / 4
_LONGEST_TICK_SECONDS = 0.1


class SampleClock:
    """Turns the passing of time into whole samples, at a speed in samples a second."""

    def __init__(self) -> None:
        self._owed = self._ticked = 0.0

    def start(self, now: float) -> None:
        """The first sample is due at once."""
        self._owed, self._ticked = 1.0, now

    def take_due(self, now: float, speed: float) -> int:
        # A view that cannot keep up slows the clock, rather than falling behind it.
        elapsed = min(now - self._ticked, max(_LONGEST_TICK_SECONDS, 1.5 / speed))
        due, self._owed = divmod(self._owed + speed * elapsed, 1)
        self._ticked = now
        return int(due)

    def until_next(self, speed: float) -> float:
        return max((1 - self._owed) / speed, FRAME_SECONDS / 3)


class FrameClock:
    """Spaces frames so that drawing takes about a quarter of the time at most."""

    def __init__(self) -> None:
        self.next_due = self._last_cost = 0.0

    @property
    def begun(self) -> bool:
        return self.next_due > 0

    def drawn(self, start: float, end: float, flat_out: bool, position: int) -> None:
        period = FRAME_SECONDS
        if flat_out:
            settled = position >= _SETTLED_COUNT
            period = _SETTLED_FRAME_SECONDS if settled else _FLAT_OUT_FRAME_SECONDS
        # One slow frame was only loading a kernel or a table; two in a row mean a slow view.
        cost, self._last_cost = min(end - start, self._last_cost), end - start
        self.next_due = start + max(period, min(4 * cost, 1))

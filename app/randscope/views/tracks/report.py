"""The track that makes a report, one check or one block of values to an advance."""

import math

from randscope.analysis.examining import MOST_TESTED
from randscope.streams.examination import Examination
from randscope.views.tracks.base import LIVE_PATIENCE_SECONDS, Track
from randscope.views.tracks.channel import Channel

_NO_END = 10**13  # values; towards so many, a bar would never be seen to move


def report_track(channel: Channel) -> "ReportTrack":
    return channel.track(ReportTrack, max(channel.end, MOST_TESTED))


class ReportTrack(Track):
    paced = False
    limit = 100
    activity = "Testing"

    def __init__(self, channel: Channel, values: int) -> None:
        self.examination = Examination(
            channel.subject, channel.sources, channel.progress, values, LIVE_PATIENCE_SECONDS
        )
        self._steps, self._values = self.examination.steps(), values
        self.reached = 0 if values > MOST_TESTED else None

    def advance(self, goal: int) -> None:
        next(self._steps, None)
        examination = self.examination
        self.waiting, share = examination.waiting, examination.share_done
        if self._values > MOST_TESTED:
            self.reached = examination.report.count if examination.report else 0
        if self._values > _NO_END and examination.tested:  # the way to the next doubling
            share = 2 ** (math.log2(examination.tested) % 1) - 1
        self.count = 100 if examination.finished else min(int(100 * share), 99)

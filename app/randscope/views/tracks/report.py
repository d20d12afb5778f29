"""The track that makes a report, one check to an advance."""

from randscope.streams.examination import Examination
from randscope.views.tracks.base import LIVE_PATIENCE_SECONDS, Track
from randscope.views.tracks.channel import Channel


class ReportTrack(Track):
    paced = False
    limit = 100
    activity = "Testing"

    def __init__(self, channel: Channel) -> None:
        self.examination = Examination(
            channel.subject, channel.sources, channel.progress, patience=LIVE_PATIENCE_SECONDS
        )
        self._steps = self.examination.steps()

    def advance(self, goal: int) -> None:
        next(self._steps, None)
        self.waiting = self.examination.waiting
        self.count = int(self.limit * self.examination.share_done)

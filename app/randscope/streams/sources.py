"""Opens a subject's stream, keeping each file, pipe or function open for the next one."""

import json
import threading
from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

from randscope.analysis.accumulators.histogram import NO_VALUES, OPENING
from randscope.core.errors import InputError
from randscope.core.messages import Remedy
from randscope.core.types import Floats, Progress, no_progress
from randscope.data.feed import Feed
from randscope.generators import make_generator
from randscope.samplers import make_sampler
from randscope.samplers.given import GivenSamples
from randscope.streams.read_ahead import ReadAheadStream
from randscope.streams.stream import Stream
from randscope.streams.subject import STDIN, Subject
from randscope.streams.through_cdf import ThroughCdf


class Sources:
    """Any thread may open a stream. With `replay` off, a live source serves one stream only."""

    def __init__(self, replay: bool = True) -> None:
        self._replay = replay
        self._feeds: dict[object, Feed] = {}
        self._opening = threading.Lock()
        self._held: list[object] = []
        self._holding = threading.Lock()
        self._helper = ThreadPoolExecutor(1, "randscope-ahead")  # starts when it is first needed

    def open(
        self, subject: Subject, uniforms: bool = False, progress: Progress = no_progress
    ) -> Stream:
        """The subject's samples from their start, or with `uniforms`, the uniforms behind them."""
        feed = self.feed(subject, progress)
        generator = feed.reader() if feed else make_generator(subject.generator, subject.seed)
        spec = "uniform" if uniforms else subject.sampler
        sampler = make_sampler(spec, generator.grid)
        if feed and feed.kind == "samples":
            given = GivenSamples(make_sampler(subject.sampler, generator.grid).target)
            if uniforms:
                generator = ThroughCdf(generator, given.target.distribution)
            else:
                sampler = given
        elif feed and subject.sampler != "uniform" and subject.read_options["values"] == "auto":
            _refuse_doubtful_counts(feed, generator.grid)
        stream = Stream(generator, sampler, ("data" if feed else subject.generator, spec))
        if subject.state:
            stream.restore(json.loads(subject.state))
        return stream

    def open_for_speed(self, subject: Subject, progress: Progress = no_progress) -> Stream:
        """The same samples as open() gives, from a stream whose state() must not be used."""
        plain = self.open(subject, False, progress)
        if subject.external or subject.state:
            return plain
        return ReadAheadStream(plain.generator, plain.sampler, ("", ""), self._helper)

    def feed(self, subject: Subject, progress: Progress = no_progress) -> Feed | None:
        if not subject.external:
            return None
        key = _key(subject)
        if feed := self._feeds.get(key):
            return feed
        while not self._opening.acquire(timeout=0.05):
            progress(0)
        try:
            if key not in self._feeds:
                self._feeds[key] = self._open_feed(subject, progress)
            return self._feeds[key]
        finally:
            self._opening.release()

    def keep_only(self, subjects: Iterable[Subject]) -> None:
        """Close the other feeds, except standard input, which could not be read again."""
        kept = {_key(subject) for subject in subjects}
        with self._holding:
            for key in self._feeds.copy().keys() - kept - set(self._held):
                if key[0] != STDIN:  # type: ignore[index]
                    self._feeds.pop(key).close()

    @contextmanager
    def holding(self, subjects: Iterable[Subject]) -> Iterator[None]:
        """Keeps their feeds open for a job, whatever the window turns to meanwhile."""
        keys = [_key(subject) for subject in subjects]
        with self._holding:
            self._held += keys
        try:
            yield
        finally:
            with self._holding:
                for key in keys:
                    self._held.remove(key)

    def close(self) -> None:
        self._helper.shutdown()
        while self._feeds:
            self._feeds.popitem()[1].close()

    def _open_feed(self, subject: Subject, progress: Progress) -> Feed:
        from randscope.data import sources as readers

        options = subject.read_options
        if subject.python is not None:
            return readers.open_python(subject.python, options, self._replay, progress)
        if subject.input == STDIN:
            return readers.open_stdin(options, self._replay, progress)
        return readers.open_file(str(subject.input), options, progress, self._replay)


def given_opening(stream: Stream) -> Floats:
    """A look at the first samples of a file that holds samples. Empty for any other source."""
    source = stream.generator
    if not (isinstance(stream.sampler, GivenSamples) and source.length):
        return NO_VALUES
    start = source.state()
    values = source.uniforms(OPENING)
    source.restore(start)
    return values


def _refuse_doubtful_counts(feed: Feed, grid: int) -> None:
    """Integers of a small, odd range are as likely to be counts as a generator's output."""
    if feed.integers and grid < 2**20 and (grid < 256 or grid.bit_count() > 1):
        raise InputError(
            f"{feed.name} holds small whole numbers",
            remedies=[
                Remedy("use {} to hold them against the distribution", "values", "samples"),
                Remedy("{} to feed them to the sampler", "values", "integers"),
            ],
        )


def _key(subject: Subject) -> tuple[object, ...]:
    return subject.input, subject.python, subject.reading, subject.revision

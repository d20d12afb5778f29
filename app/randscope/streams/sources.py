"""Opens a subject's stream, keeping each file, pipe or function open for the next one."""

import json
import threading
from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

from randscope.analysis.accumulators.histogram import NO_VALUES, OPENING
from randscope.analysis.reference import Reference
from randscope.analysis.report import Report
from randscope.core.errors import InputError
from randscope.core.types import Floats, Progress, no_progress
from randscope.data.dataset import Dataset
from randscope.generators import make_generator
from randscope.generators.base import Generator
from randscope.samplers import make_sampler
from randscope.samplers.base import Sampler
from randscope.samplers.given import GivenSamples
from randscope.streams.read_ahead import ReadAheadStream
from randscope.streams.references import (
    NO_SAMPLER,
    Role,
    gives_fractions,
    reference_for,
    role_of,
    valid_values,
)
from randscope.streams.stream import Stream
from randscope.streams.subject import STDIN, Subject
from randscope.streams.through_cdf import ThroughCdf

_MOST_KEPT = 8  # references, and reports


class Unordered(InputError):
    """The data are not a sequence of single values, so no uniforms stand behind them."""


class Sources:
    """Any thread may open a stream. With `replay` off, a live source serves one stream only."""

    def __init__(self, replay: bool = True) -> None:
        self._replay = replay
        self._datasets: dict[object, Dataset] = {}
        self._references: dict[tuple[Dataset, str], Reference] = {}
        self.reports: dict[tuple[Subject, int], Report] = {}  # by subject, and how many were tested
        self._opening = threading.Lock()
        self._held: list[object] = []
        self._holding = threading.Lock()
        self._helper = ThreadPoolExecutor(1, "randscope-ahead")  # starts when it is first needed

    def open(
        self, subject: Subject, uniforms: bool = False, progress: Progress = no_progress
    ) -> Stream:
        """The subject's samples as pictures show them, or with `uniforms`, the uniforms behind."""
        dataset, spec = self.dataset(subject, progress), NO_SAMPLER if uniforms else subject.sampler
        source = (
            dataset.tolerant_reader()
            if dataset
            else make_generator(subject.generator, subject.seed)
        )
        if not dataset or role_of(dataset, subject.sampler) is Role.FEEDING:
            sampler = make_sampler(spec, source.grid, _source_name(subject))
            return _started(subject, source, sampler, spec)
        reference, sampler = self.reference(subject), make_sampler(NO_SAMPLER)
        assert reference is not None
        if dataset.kind == "uniforms":
            sampler.target = reference.target  # it allows for their rounding
        elif dataset.stands_for_uniforms:
            pass
        elif not uniforms:
            source, sampler = dataset.tolerant_reader(as_given=True), GivenSamples(reference.target)
        elif dataset.kind == "tally" or (
            dataset.width > 1 and not gives_fractions(dataset, reference)
        ):
            what = "a tally, which has no order" if dataset.kind == "tally" else dataset.kind
            raise Unordered(f"{dataset.name} holds {what}, and this needs single values in order")
        elif not gives_fractions(dataset, reference):
            source = ThroughCdf(dataset.tolerant_reader(as_given=True), reference)
        return _started(subject, source, sampler, spec)

    def open_for_export(self, subject: Subject, progress: Progress = no_progress) -> Stream:
        """As `sample` and stream() give it: integers are fractions, and no value may be invalid."""
        dataset = self.dataset(subject, progress)
        if not dataset:
            return self.open(subject)
        if dataset.kind == "tally":
            raise Unordered(f"{dataset.name} holds a tally, which has no order to give values in")
        feeding, source = role_of(dataset, subject.sampler) is Role.FEEDING, dataset.reader()
        if not feeding and subject.sampler != NO_SAMPLER:
            source = dataset.reader(as_given=True)
        sampler = make_sampler(subject.sampler if feeding else NO_SAMPLER, source.grid, "data")
        stream = _started(subject, source, sampler, subject.sampler)
        stream.warnings = dataset.warnings
        return stream

    def open_for_speed(self, subject: Subject, progress: Progress = no_progress) -> Stream:
        """The same samples as open() gives, from a stream whose state() must not be used."""
        plain = self.open(subject, False, progress)
        if subject.external or subject.state:
            return plain
        return ReadAheadStream(plain.generator, plain.sampler, ("", ""), self._helper)

    def dataset(self, subject: Subject, progress: Progress = no_progress) -> Dataset | None:
        if not subject.external:
            return None
        key = _key(subject)
        if dataset := self._datasets.get(key):
            return dataset
        while not self._opening.acquire(timeout=0.05):
            progress(0)
        try:
            if key not in self._datasets:
                self._datasets[key] = self._read(subject, progress)
            return self._datasets[key]
        finally:
            self._opening.release()

    def adopt(self, subject: Subject, dataset: Dataset) -> None:
        """From now on the subject's data are these, which are closed with the others."""
        self._datasets[_key(subject)] = dataset

    def reference(self, subject: Subject) -> Reference | None:
        """What the user's data are held against; None where a sampler has its own target."""
        dataset = self.dataset(subject)
        if not dataset or role_of(dataset, subject.sampler) is Role.FEEDING:
            return None
        key = dataset, subject.sampler
        if (reference := self._references.get(key)) is None:
            reference = reference_for(dataset, subject.sampler)
            recent = list(self._references.items())[-_MOST_KEPT:]
            self._references = dict([*recent, (key, reference)])
        return reference

    def keep_report(self, key: tuple[Subject, int], report: Report) -> None:
        self.reports = dict([*list(self.reports.items())[-_MOST_KEPT:], (key, report)])

    def opening(self, subject: Subject) -> Floats:
        """The first of the user's own samples, to see how they were rounded. Else empty."""
        dataset = self.dataset(subject)
        if (
            not dataset
            or dataset.width > 1
            or dataset.meaning.bounds
            or not self.reference(subject)
        ):
            return NO_VALUES
        return valid_values(dataset, OPENING)

    def keep_only(self, subjects: Iterable[Subject]) -> None:
        """Close the other datasets, except standard input, which could not be read again."""
        kept = {_key(subject) for subject in subjects}
        with self._holding:
            for key in self._datasets.copy().keys() - kept - set(self._held):
                if key[0] != STDIN:  # type: ignore[index]
                    self._datasets.pop(key).close()
            # A file that is opened again may have changed.
            self.reports = {
                k: r
                for k, r in self.reports.items()
                if _key(k[0]) in self._datasets or not k[0].external
            }
            open_now = self._datasets.copy().values()
            self._references = {
                k: r for k, r in self._references.copy().items() if k[0] in open_now
            }

    @contextmanager
    def holding(self, subjects: Iterable[Subject]) -> Iterator[None]:
        """Keeps their datasets open for a job, whatever the window turns to meanwhile."""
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
        while self._datasets:
            self._datasets.popitem()[1].close()

    def _read(self, subject: Subject, progress: Progress) -> Dataset:
        from randscope.data import sources as readers

        options = subject.read_options
        if subject.python is not None:
            return readers.open_python(subject.python, options, self._replay, progress)
        if subject.input == STDIN:
            return readers.open_stdin(options, self._replay, progress)
        return readers.open_file(str(subject.input), options, progress, self._replay)


def _source_name(subject: Subject) -> str:
    return "data" if subject.external else subject.generator


def _started(subject: Subject, source: Generator, sampler: Sampler, spec: str) -> Stream:
    stream = Stream(source, sampler, (_source_name(subject), spec))
    if subject.state:
        stream.restore(json.loads(subject.state))
    return stream


def _key(subject: Subject) -> tuple[object, ...]:
    return subject.input, subject.python, subject.reading, subject.revision

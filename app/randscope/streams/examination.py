"""The report on a subject, made a step at a time so that a window can show its progress."""

import math
from collections.abc import Callable, Generator, Iterator
from dataclasses import replace

import numpy as np

from randscope.analysis.checks import CHECKS
from randscope.analysis.checks.results import Check, Outcome
from randscope.analysis.examining import MOST_TESTED, SAMPLER_CHECKS, run_checks
from randscope.analysis.looks import Looks
from randscope.analysis.report import Report, conclude, conclude_looks
from randscope.core.types import Array, Progress, no_progress
from randscope.streams.first_block import FirstBlock, first_block, first_samples
from randscope.streams.later_values import StoredValues, StreamValues
from randscope.streams.references import NO_SAMPLER
from randscope.streams.sources import Sources
from randscope.streams.subject import Subject

BLOCK = 2**20  # single values, after the first block
_FIRST_BLOCK_COST = 12 * MOST_TESTED  # as many later values take as long


class Examination:
    """Of the first `count` values, or of those that a live source gives in `patience` seconds.

    Every check reads the first block. Beyond that, `report` is renewed each time the data double.
    """

    def __init__(
        self,
        subject: Subject,
        sources: Sources,
        progress: Progress = no_progress,
        count: int = MOST_TESTED,
        patience: float = math.inf,
    ) -> None:
        self._subject, self._sources, self._progress = subject, sources, progress
        self._count, self._patience = count, patience
        self._remarks: list[str] = []
        self._proviso = ""
        self._length = count  # or that of the data, once they are known to be shorter
        self.outcomes: list[tuple[Check, Outcome]] = []
        self.waiting = False
        # One report serves Tests and Find pattern, which so agree even on a source with no seed.
        self.report: Report | None = sources.reports.get((subject, count))
        self.finished = self.report is not None
        self.report = self.report or sources.reports.get((subject, min(count, MOST_TESTED)))
        self.tested = self.report.count if self.report else 0  # runs ahead of the report

    def steps(self) -> Iterator[None]:
        """Pauses between pieces of work, until it is `finished`."""
        if self.finished:
            return
        subject, sources, count = self._subject, self._sources, self._count
        self.waiting = True
        first = yield from first_block(subject, sources, count, self._progress, self._patience)
        self.waiting = False
        assert first.trial
        self._length = min(count, self._known_length or count)
        part = 1 if subject.sampler == NO_SAMPLER else 0.8
        for pair in run_checks(first.trial, lambda done: self._advance(part * done)):
            self.outcomes.append(pair)
            yield
        samples = first_samples(
            subject, sources, first.dataset, count, lambda _: self._advance(part)
        )
        of_samples = []
        if samples.trial:
            checking = run_checks(
                samples.trial, lambda done: self._advance(0.8 + done / 5), SAMPLER_CHECKS
            )
            of_samples = list(checking)
        self._remarks = first.remarks + samples.remarks
        if first.dataset and subject.sampler == NO_SAMPLER:
            self._proviso = first.dataset.meaning.proviso
        report = conclude(first.trial, self.outcomes, samples.trial, of_samples)
        self._publish(report, min(count, MOST_TESTED))
        if first.later and first.trial.count < self._length:
            of_sampler = Looks(samples.trial, of_samples) if samples.trial else None
            yield from self._go_on(first, Looks(first.trial, self.outcomes), samples, of_sampler)
        assert self.report
        sources.keep_report((subject, count), self.report)
        self.finished = True

    @property
    def share_done(self) -> float:
        made = len(self.outcomes) / (len(CHECKS) + 1)
        return 1.0 if self.finished else self._share(1 if self.tested else made)

    def _share(self, of_first_block: float) -> float:
        done, due = (max(count - MOST_TESTED, 0) for count in (self.tested, self._length))
        return (_FIRST_BLOCK_COST * of_first_block + done) / (_FIRST_BLOCK_COST + due)

    def _advance(self, of_first_block: float) -> None:
        self._progress(self._share(of_first_block))

    @property
    def _known_length(self) -> int | None:
        dataset = self._sources.dataset(self._subject)
        return dataset.count if dataset and dataset.tally is None else None

    def _publish(self, report: Report, count: int) -> None:
        remarks = [*report.remarks, *self._remarks]
        if report.count < (length := self._known_length or 0):
            remarks.append(f"Only the first {report.count:,} of {length:,} were tested.")
        provisos = tuple(filter(None, [self._proviso, *report.provisos]))
        self.report = replace(report, remarks=tuple(remarks), provisos=provisos)
        self.tested = report.count
        self._sources.keep_report((self._subject, count), self.report)

    def _go_on(
        self, first: FirstBlock, looks: Looks, samples: FirstBlock, of_sampler: Looks | None
    ) -> Iterator[None]:
        """It pauses often and never calls `progress`, whose Cancelled would lose hours of sums."""
        assert first.later
        rows, next_look = max(BLOCK // looks.first.values[0].size, 1), 2 * looks.count
        both, ended = [looks, of_sampler] if of_sampler else [looks], False
        while not ended:
            wanted = min(rows, next_look - looks.count, self._count - looks.count)
            block = yield from self._read(first.later, wanted)
            if len(block):
                for each in both if looks.count == looks.first.count else ():
                    yield from each.begin()
                looks.add(block)
            if of_sampler and samples.later:  # they keep their proportion to the uniforms
                due = looks.count * of_sampler.first.count // looks.first.count - of_sampler.count
                if due > 0 and len(made := (yield from self._read(samples.later, due))):
                    of_sampler.add(made)
            self.tested, ended = looks.count, len(block) < wanted or looks.count == self._count
            if looks.count == next_look or (ended and looks.count > looks.history[-1].values):
                for each in both:
                    each.look()
                self._publish(conclude_looks(looks, of_sampler), looks.count)
                next_look *= 2
            yield
        if first.later.failure and self.report:
            remark = f"The values broke off there. {first.later.failure.message.sentence()}"
            self.report = replace(self.report, remarks=(*self.report.remarks, remark))

    def _read(self, later: StoredValues | StreamValues, count: int) -> Generator[None, None, Array]:
        reading = later.read(count)
        while True:
            try:
                self.waiting = next(reading)
            except StopIteration as done:
                self.waiting = False
                return np.asarray(done.value)
            yield


def examine(
    subject: Subject,
    sources: Sources,
    progress: Progress = no_progress,
    count: int = MOST_TESTED,
    patience: float = math.inf,
    on_look: Callable[[Report], None] = lambda report: None,
) -> Report:
    """`on_look` is shown each report on the way to the last."""
    examination, shown = Examination(subject, sources, progress, count, patience), None
    for _ in examination.steps():
        if examination.report and examination.report is not shown:
            on_look(shown := examination.report)
        if examination.tested:
            progress(examination.share_done)
    assert examination.report
    return examination.report

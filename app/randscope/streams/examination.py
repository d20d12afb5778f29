"""The report on a subject, made a step at a time so that a window can show its progress."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from randscope.analysis.checks import CHECKS
from randscope.analysis.checks.complexity import MOST_BITS
from randscope.analysis.checks.results import Check, Outcome
from randscope.analysis.checks.trial import Trial, WholeWords
from randscope.analysis.examining import MOST_TESTED, SAMPLER_CHECKS, run_checks
from randscope.analysis.reference import Reference, named
from randscope.analysis.report import Report, conclude
from randscope.core.errors import InputError
from randscope.core.types import Progress, no_progress
from randscope.data.dataset import Dataset
from randscope.data.live.recording import Gathering
from randscope.data.table import Table
from randscope.samplers.base import Sampler
from randscope.streams.blocks import gather
from randscope.streams.references import NO_SAMPLER, Role, reference_for, role_of, valid_values
from randscope.streams.sources import Sources
from randscope.streams.subject import Subject, sampler_title

MOST_SAMPLES = 2**20  # of a sampler


class Examination:
    """Of the first `count` values, or of those that a live source gives in `patience` seconds."""

    def __init__(
        self,
        subject: Subject,
        sources: Sources,
        progress: Progress = no_progress,
        count: int = MOST_TESTED,
        patience: float = math.inf,
    ) -> None:
        self._subject, self._sources, self._progress = subject, sources, progress
        self._count, self._patience = min(count, MOST_TESTED), patience
        self.outcomes: list[tuple[Check, Outcome]] = []
        self.waiting = False
        # One report serves Tests and Find pattern, which so agree even on a source with no seed.
        self.report: Report | None = sources.reports.get((subject, self._count))

    def steps(self) -> Iterator[None]:
        """Pauses between pieces of work, and ends once there is a `report`."""
        if self.report:
            return
        subject, dataset = self._subject, self._sources.dataset(self._subject, self._progress)
        remarks = []
        if dataset and dataset.judged is not None:
            gathering = Gathering(dataset, self._count * dataset.width, self._patience)
            while not gathering.step():
                self.waiting = True
                self._progress(0)
                yield
            dataset, self.waiting = gathering.dataset(), False
        if dataset:
            trial = self._trial_of(dataset)
            if dataset.tally is None and trial.count < (dataset.count or 0):
                remarks.append(f"Only the first {trial.count:,} of {dataset.count:,} were tested.")
            elif trial.count < (dataset.length or 0) and dataset.tally is not None:
                remarks.append(f"A fair sample of {trial.count:,} of those counted was tested.")
        else:
            trial = trial_of_generator(subject, self._sources, self._count, self._progress)
        sampled = subject.sampler != NO_SAMPLER
        sampled &= not dataset or role_of(dataset, subject.sampler) is Role.FEEDING
        for pair in run_checks(trial, lambda done: self._progress(done * (0.8 if sampled else 1))):
            self.outcomes.append(pair)
            yield
        samples, of_samples = None, []
        try:
            samples = self._trial_of_samples() if sampled else None
        except InputError as error:
            remarks.append(f"The samples could not be tested. {error.message.sentence()}")
        if samples:
            checking = run_checks(
                samples, lambda done: self._progress(0.8 + done / 5), SAMPLER_CHECKS
            )
            of_samples = list(checking)
        if dataset and sampled:
            remarks.append("The numbers were fed to the sampler, and not held against it.")
        report = conclude(trial, self.outcomes, samples, of_samples)
        self.report = replace(report, remarks=(*report.remarks, *remarks))
        self._sources.keep_report((subject, self._count), self.report)

    @property
    def share_done(self) -> float:
        return 1.0 if self.report else len(self.outcomes) / (len(CHECKS) + 1)

    def _trial_of(self, dataset: Dataset) -> Trial:
        width, table = dataset.width, dataset.table
        most = min(self._count * width, MOST_TESTED)
        reference = self._reference(dataset, most)
        if dataset.tally is not None:
            if not reference.bounds:
                return Trial(valid_values(dataset, most), "tally", reference)
            return Trial(
                dataset.tally[:, 0], "tally", reference, counts=dataset.tally[:, 1].astype(np.int64)
            )
        start = 0
        if self._subject.state:
            start = self._sources.open(self._subject).generator.state()["position"]
        values = table.store.head(start + most)[start:]
        values = values[: len(values) - len(values) % width]
        return Trial(
            values.reshape(-1, width) if width > 1 else values,
            dataset.kind,
            reference,
            columns=1 if start else table.origin.width,
            column_names=table.origin.names,
            place=None if table.place is Table.place else lambda index: table.place(start + index),
        )

    def _reference(self, dataset: Dataset, most: int) -> Reference:
        """The one that the pictures use, if that was fitted to the same values."""
        same = dataset is self._sources.dataset(self._subject) and most >= min(
            dataset.length or 0, MOST_TESTED
        )
        shared = self._sources.reference(self._subject) if same else None
        return shared or reference_for(dataset, self._subject.sampler, most)

    def _trial_of_samples(self) -> Trial | None:
        stream = self._sources.open(self._subject, False, self._progress)
        count = min(self._count, MOST_SAMPLES, MOST_TESTED // stream.sampler.target.dimension)
        patience = self._patience if self._subject.external else math.inf
        samples = gather(stream, count, lambda _: self._progress(0.8), patience)
        return _of_sampler(samples, stream.sampler, self._subject.sampler) if len(samples) else None


def trial_of_generator(subject: Subject, sources: Sources, count: int, progress: Progress) -> Trial:
    """Its uniforms, with the first of its own words."""
    stream, twin = (sources.open(subject, True, progress) for _ in range(2))
    width = (twin.generator.raw_range - 1).bit_length()
    raw = WholeWords(twin.generator.raw(min(count, MOST_BITS)), width)
    return Trial.of_uniforms(gather(stream, count, lambda _: progress(0)), raw)


def _of_sampler(samples: np.ndarray, sampler: Sampler, spec: str) -> Trial:
    reference = named(sampler.target, sampler_title(spec), np.empty(0))
    kind = "points" if samples.ndim > 1 else "integers" if reference.bounds else "samples"
    return Trial(samples, kind, reference)


def examine(
    subject: Subject,
    sources: Sources,
    progress: Progress = no_progress,
    count: int = MOST_TESTED,
    patience: float = math.inf,
) -> Report:
    examination = Examination(subject, sources, progress, count, patience)
    for _ in examination.steps():
        pass
    assert examination.report
    return examination.report

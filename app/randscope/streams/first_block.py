"""The first values of a subject, which every check reads, and the way on to the later ones."""

import math
from collections.abc import Generator
from dataclasses import dataclass, field, replace

import numpy as np

from randscope.analysis.checks.complexity import MOST_BITS
from randscope.analysis.checks.trial import Trial, WholeWords
from randscope.analysis.examining import MOST_TESTED
from randscope.analysis.reference import Reference, equally_likely, fair_draws, named
from randscope.core.errors import InputError
from randscope.core.types import Progress
from randscope.data.dataset import Dataset
from randscope.data.live.recording import Gathering
from randscope.data.table import Table
from randscope.streams.blocks import gather
from randscope.streams.later_values import StoredValues, StreamValues
from randscope.streams.references import NO_SAMPLER, Role, reference_for, role_of, valid_values
from randscope.streams.sources import Sources
from randscope.streams.subject import Subject, sampler_title

MOST_SAMPLES = 2**20  # of a sampler
_FEWEST_TO_GO_ON = 2**16  # fewer say too little about the values' range and resolution


@dataclass(eq=False)
class FirstBlock:
    trial: Trial | None  # None for samples that could not be made
    later: StoredValues | StreamValues | None = None
    dataset: Dataset | None = None  # for a live source, what was gathered from it
    remarks: list[str] = field(default_factory=list)


def first_block(
    subject: Subject, sources: Sources, count: int, progress: Progress, patience: float = math.inf
) -> Generator[None, None, FirstBlock]:
    """Pauses while it waits on a live source, which it does for `patience` seconds at most."""
    count, source = min(count, MOST_TESTED), sources.dataset(subject, progress)
    if not source:
        stream, twin = (sources.open(subject, True, progress) for _ in range(2))
        width = (twin.generator.raw_range - 1).bit_length()
        raw = WholeWords(twin.generator.raw(min(count, MOST_BITS)), width)
        trial = Trial.of_uniforms(gather(stream, count, lambda _: progress(0)), raw)
        trial = replace(trial, even_by_design=twin.generator.point_dimension > 0)
        return FirstBlock(trial, StreamValues(stream))
    dataset, read = source, 0
    if source.judged is not None:
        gathering = Gathering(source, min(source.values_for(count), MOST_TESTED), patience)
        while not gathering.step():
            progress(0)
            yield
        dataset, read = gathering.dataset(), gathering.done
    most = min(count * dataset.width, MOST_TESTED)
    reference = _reference(subject, sources, dataset, most)
    if dataset.tally is not None:
        return _of_tally(dataset, reference, most)
    start = sources.open(subject).generator.state()["position"] if subject.state else 0
    trial = _trial_of(dataset, reference, start, most)
    # Symbols that were numbered afresh would not match the later ones.
    if trial.values.size < _FEWEST_TO_GO_ON or dataset.labels != source.labels:
        return FirstBlock(trial, None, dataset)
    end = start + trial.values.size
    end += dataset.width * (end < read)  # a live source cannot go back for half a row
    later = StoredValues(source.table.store, end, trial, bool(dataset.options.bounds()))
    return FirstBlock(trial, later, dataset)


def first_samples(
    subject: Subject, sources: Sources, dataset: Dataset | None, count: int, progress: Progress
) -> FirstBlock:
    """What the subject's sampler makes of its uniforms, if it has one."""
    fed = not dataset or role_of(dataset, subject.sampler) is Role.FEEDING
    if subject.sampler == NO_SAMPLER or not fed:
        return FirstBlock(None)
    remarks = ["The numbers were fed to the sampler, and not held against it."] * bool(dataset)
    if dataset:  # a live source may not give its values a second time
        sources = Sources()
        sources.adopt(subject, dataset)
    try:
        stream = sources.open(subject, False, progress)
        count = min(count, MOST_SAMPLES, MOST_TESTED // stream.sampler.target.dimension)
        samples = gather(stream, count, progress)
    except InputError as error:
        failure = f"The samples could not be tested. {error.message.sentence()}"
        return FirstBlock(None, remarks=[failure, *remarks])
    reference = named(stream.sampler.target, sampler_title(subject.sampler), np.empty(0))
    kind = "points" if samples.ndim > 1 else "integers" if reference.bounds else "samples"
    if stream.sampler.target.shuffled:
        n = stream.sampler.target.dimension
        kind, reference = "draws", fair_draws(equally_likely(0, n - 1), n, 0)
    trial = Trial(samples, kind, reference) if len(samples) else None
    return FirstBlock(trial, StreamValues(stream), remarks=remarks)


def _of_tally(dataset: Dataset, reference: Reference, most: int) -> FirstBlock:
    assert dataset.tally is not None
    if reference.bounds:
        counts = dataset.tally[:, 1].astype(np.int64)
        return FirstBlock(
            Trial(dataset.tally[:, 0], "tally", reference, counts=counts), None, dataset
        )
    trial = Trial(valid_values(dataset, most), "tally", reference)
    remark = f"A fair sample of {trial.count:,} of those counted was tested."
    return FirstBlock(trial, None, dataset, [remark] * (trial.count < (dataset.length or 0)))


def _trial_of(dataset: Dataset, reference: Reference, start: int, most: int) -> Trial:
    width, table = dataset.width, dataset.table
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


def _reference(subject: Subject, sources: Sources, dataset: Dataset, most: int) -> Reference:
    """The one that the pictures use, if that was fitted to the same values."""
    same = dataset is sources.dataset(subject) and most >= min(dataset.length or 0, MOST_TESTED)
    shared = sources.reference(subject) if same else None
    return shared or reference_for(dataset, subject.sampler, most)

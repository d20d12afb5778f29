"""Opens the stream that a command works on, and tells the user what was understood."""

from argparse import Namespace
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from randscope.cli.options import count_from, subject_from
from randscope.cli.output import note, terminal_progress
from randscope.core import text
from randscope.core.messages import as_flag
from randscope.core.types import Progress
from randscope.data.dataset import Dataset
from randscope.data.kinds import as_uniforms
from randscope.data.live.recording import gathered
from randscope.streams.references import NO_SAMPLER
from randscope.streams.sources import Sources
from randscope.streams.stream import Stream
from randscope.streams.subject import Subject


@contextmanager
def reading(
    arguments: Namespace, bar: bool = True, most: int | None = None, named: bool = False
) -> Iterator[tuple[Subject, Sources, Progress]]:
    """With `most`, a live source is read up to that many values, and then treated as a file.

    With `named`, an explicit `-s uniform` names the distribution, as any other sampler does.
    """
    subject = subject_from(arguments)
    with closing(Sources(replay=False)) as sources, terminal_progress(bar) as progress:
        dataset = sources.dataset(subject, progress)
        if dataset and most and dataset.judged is not None:
            with closing(dataset) as live:
                dataset = gathered(live, live.values_for(most), progress)
        if dataset and named and arguments.sampler and subject.sampler == NO_SAMPLER:
            dataset = as_uniforms(dataset)
        if dataset:
            sources.adopt(subject, dataset)
            note(dataset.description)
        yield subject, sources, progress
        for line in warnings_of(dataset):
            note(line)


def warnings_of(dataset: Dataset | None) -> list[str]:
    return dataset.worded_warnings(as_flag) if dataset else []


@contextmanager
def opened(arguments: Namespace, uniforms: bool = False) -> Iterator[tuple[Stream, Progress]]:
    with reading(arguments) as (subject, sources, progress):
        stream = sources.open(subject, uniforms, progress)
        note(stream.generator.warning)
        yield stream, progress
        note(stream.sampler.warning)


def wanted_count(arguments: Namespace, default: int) -> int | None:
    """Without -n, a file is read to its end."""
    return count_from(arguments) or (
        None if arguments.input not in (None, "-") and Path(arguments.input).is_file() else default
    )


def note_shortfall(arguments: Namespace, got: int, noun: str) -> None:
    if got < (count_from(arguments) or 0):
        note(f"the data ended after {text.counted(got, noun)}")

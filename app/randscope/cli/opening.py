"""Opens the stream that a command works on, and tells the user what was understood."""

from argparse import Namespace
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from randscope.cli.options import count_from, subject_from
from randscope.cli.output import note, terminal_progress
from randscope.core import text
from randscope.core.errors import InputError
from randscope.core.types import Progress
from randscope.streams.sources import Sources
from randscope.streams.stream import Stream


@contextmanager
def opened(
    arguments: Namespace, uniforms: bool = False, bar: bool = True, judged: bool = True
) -> Iterator[tuple[Stream, Progress]]:
    subject = subject_from(arguments)
    with closing(Sources(replay=False)) as sources, terminal_progress(bar) as progress:
        stream = sources.open(subject, uniforms, progress)
        feed = sources.feed(subject)
        if feed and feed.kind == "samples" and arguments.sampler is None and judged:
            raise InputError(
                f"{feed.name} holds samples that are not uniforms; name their distribution with -s"
            )
        note(feed.summary if feed else stream.generator.warning)
        yield stream, progress
        for remark in (
            *(n.sentence() for n in (feed.notes if feed else ())),
            stream.sampler.warning,
        ):
            note(remark)


def wanted_count(arguments: Namespace, default: int) -> int | None:
    """Without -n, a file is read to its end."""
    return count_from(arguments) or (
        None if arguments.input not in (None, "-") and Path(arguments.input).is_file() else default
    )


def note_shortfall(arguments: Namespace, got: int, noun: str) -> None:
    if got < (count_from(arguments) or 0):
        note(f"the data ended after {text.counted(got, noun)}")

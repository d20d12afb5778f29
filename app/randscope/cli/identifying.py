"""The `identify` command."""

from argparse import Namespace

from randscope.cli.opening import reading, warnings_of
from randscope.cli.options import count_from
from randscope.cli.output import report
from randscope.core.errors import InputError
from randscope.streams.identification import NEXT
from randscope.streams.identification.answer import Answer
from randscope.streams.identification.reading import DEFAULT_COUNT, Shown, identify

_KEYS = ("family", "generator", "seed", "parameters", "confirmed")


def identify_command(arguments: Namespace) -> None:
    count, ahead = count_from(arguments), NEXT.parse(arguments.next or NEXT.default)
    with reading(arguments, most=count or DEFAULT_COUNT) as (subject, sources, progress):
        dataset = sources.dataset(subject)
        if dataset and arguments.raw:
            raise InputError("--raw is for a generator; your own numbers are taken as they are")
        shown = Shown(subject, sources, arguments.raw)
        identification = identify(shown, count or (None if dataset else DEFAULT_COUNT), progress)
        answer, warnings = Answer(identification, shown.labels), warnings_of(dataset)
    content = {key: getattr(answer, key) for key in _KEYS} | {
        "next": answer.predict(ahead).tolist() if answer.family else [],
        "sentence": answer.sentence,
        "tried": [attempt._asdict() for attempt in identification.attempts],
        "warnings": [*warnings, *answer.caveats],
    }
    report(arguments, content, *answer.lines(ahead))

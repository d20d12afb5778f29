"""The `read` command."""

from argparse import Namespace
from contextlib import closing

from randscope.cli.opening import warnings_of
from randscope.cli.options import count_from, subject_from
from randscope.cli.output import report, terminal_progress
from randscope.core.errors import InputError
from randscope.data.live.recording import gathered
from randscope.scenes.scene import DEFAULT_COUNT
from randscope.streams.sources import Sources

_FIRST = 8


def read(arguments: Namespace) -> None:
    with closing(Sources(replay=False)) as sources, terminal_progress() as progress:
        dataset = sources.dataset(subject_from(arguments), progress)
        if dataset is None:
            raise InputError("read needs your numbers: give -i FILE, or --python FILE.py:NAME")
        more = []
        if dataset.judged is not None:
            live, most = dataset, dataset.values_for(count_from(arguments) or DEFAULT_COUNT)
            dataset = gathered(live, most, progress)
            if dataset.length == most != live.length:
                more = [f"Only the first {dataset.count:,} were read; -n reads more."]
        first = dataset.first(_FIRST).tolist()
        warnings = warnings_of(dataset) + more
    content = {
        "kind": dataset.kind,
        "count": dataset.count,
        "first": first,
        "description": dataset.description,
        "warnings": warnings,
    }
    begin = "They begin " + ", ".join(map(str, first)) + (", …" if len(first) == _FIRST else "")
    report(arguments, content, dataset.description, begin, *warnings)

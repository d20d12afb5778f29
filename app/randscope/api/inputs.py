"""From whatever a Python caller passes to a dataset, a subject or a scene."""

import os
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import asdict, replace
from typing import Any

from randscope.api.against import sampler_of
from randscope.core.errors import InputError
from randscope.core.messages import as_keyword
from randscope.core.params import Values, Whole
from randscope.core.registry import split_spec
from randscope.core.types import no_progress
from randscope.data.dataset import Dataset
from randscope.data.kinds import as_uniforms, settle
from randscope.data.live.recording import gathered
from randscope.data.objects import table_of
from randscope.data.options import selectable
from randscope.data.parameters import READ_OPTIONS, checked_options
from randscope.data.sources import open_file
from randscope.samplers import make_sampler
from randscope.scenes.scene import Scene
from randscope.streams.references import NO_SAMPLER
from randscope.streams.sources import Sources
from randscope.streams.stream import Stream
from randscope.streams.subject import Subject, reading_text
from randscope.views import VIEWS

COUNT = Whole("count", None, "", 1, 50_000_000)
_ENDLESS_COUNT = 2**18


@contextmanager
def worded_for_python() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        error.spelling = as_keyword
        raise


def dataset_of(data: Any, count: int | None, keywords: Values) -> Dataset:
    given = {name: _as_typed(name, value) for name, value in keywords.items()}
    options, most = checked_options(given), COUNT.parse(count) or _ENDLESS_COUNT
    if isinstance(data, Dataset):
        if others := given.keys() - {"values", "range"}:
            raise InputError(f"a Dataset has been read already, so {min(others)}= comes too late")
        return _resettled(data, given) if given else data
    if isinstance(data, str | os.PathLike):
        dataset = open_file(data, given, replay=False)
        dataset = replace(dataset, path=os.path.abspath(data))
        if dataset.judged is None:
            return dataset
        with closing(dataset):
            return gathered(dataset, dataset.values_for(most), no_progress)
    name = "Your data"
    if isinstance(data, Stream):
        data, name = data.take(most), data.names[0]
    return settle(name, table_of(data, options, most, no_progress), options)


def _as_typed(name: str, value: Any) -> Any:
    """Python's own ways to give a range or a column, as the command line has them."""
    if name == "range" and isinstance(value, range) and value:
        value = value[0], value[-1]
    if name == "range" and isinstance(value, tuple | list):
        return "..".join(map(str, value))
    if name in ("column", "sheet") and value is not None:
        several = value if isinstance(value, tuple | list) else [value]
        return " ".join(selectable(str(one)) for one in several)
    return str(value) if name == "range" and value is not None else value


def _resettled(dataset: Dataset, changes: Values) -> Dataset:
    if dataset.tally is not None:
        raise InputError("a tally cannot be taken as anything else; read its source again")
    options = checked_options({**asdict(dataset.options), **changes})
    return replace(settle(dataset.name, dataset.table, options), path=dataset.path)


def opened(data: Any, against: Any, count: int | None, keywords: Values) -> tuple[Subject, Sources]:
    """A subject whose data the sources already hold."""
    if against is None and isinstance(data, Stream) and data.names[1] != NO_SAMPLER:
        against = data.names[1]
    sampler = NO_SAMPLER if against is None else sampler_of(against)
    target = make_sampler(sampler).target
    dimension, rows = target.dimension, "draws" if target.shuffled else "points"
    if dimension > 1 and not isinstance(data, Dataset):
        keywords = {"values": rows, "column": "all", **keywords}
    dataset = dataset_of(data, count, keywords)
    if against is not None and sampler == NO_SAMPLER:
        dataset = as_uniforms(dataset)
    elif against is not None and dataset.kind in ("uniforms", "integers", "points"):
        # On the command line they would feed the sampler.
        kind = "points" if dimension > 1 or dataset.kind == "points" else "samples"
        dataset = _resettled(dataset, {"values": kind})
    reading = reading_text(asdict(dataset.options))
    subject, sources = Subject(sampler=sampler, input=dataset.name, reading=reading), Sources()
    sources.adopt(subject, dataset)
    return subject, sources


def scene_of(
    data: Any, view: str, against: Any, count: int | None, keywords: Values
) -> tuple[Scene, Sources]:
    name, settings = split_spec(view)
    of_reading = {option.name for option in READ_OPTIONS}
    settings |= {key: value for key, value in keywords.items() if key not in of_reading}
    scene = Scene(view=VIEWS[name].id, speed=None).with_settings(name, settings)
    options = {key: value for key, value in keywords.items() if key in of_reading}
    subject, sources = opened(data, against, count, options)
    dataset = sources.dataset(subject)
    assert dataset and dataset.count
    return replace(
        scene, subject=subject, count=min(COUNT.parse(count) or dataset.count, dataset.count)
    ), sources

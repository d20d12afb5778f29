"""From flags to a subject."""

import os
from argparse import Namespace
from dataclasses import replace

from randscope.core.errors import InputError, bad_value
from randscope.core.params import resolve
from randscope.core.registry import split_pairs
from randscope.data.parameters import READ_OPTIONS
from randscope.generators import GENERATORS
from randscope.scenes.scene import COUNT
from randscope.scenes.states import read_state, starting_from
from randscope.streams.subject import STDIN, Subject, reading_text


def count_from(arguments: Namespace) -> int | None:
    if arguments.count is not None and not arguments.count.strip():
        raise bad_value("count", "a number is needed here")
    return COUNT.parse(arguments.count)


def subject_from(arguments: Namespace, base: Subject | None = None, prefix: str = "") -> Subject:
    """`base`, changed by the flags that start with `prefix`."""
    given = {
        key.removeprefix(prefix): value
        for key, value in vars(arguments).items()
        if key.startswith(prefix) and value is not None
    }
    chosen = [f"--{key}" for key in ("generator", "input", "python") if key in given]
    if len(chosen) > 1:
        raise InputError(f"choose one source, not both {chosen[0]} and {chosen[1]}")
    subject = base or Subject()
    if chosen:
        subject = Subject(
            given.get("generator", Subject.generator),
            sampler=subject.sampler,
            input=_absolute(given.get("input")),
            python=_absolute(given.get("python")),
        )
    if "seed" in given:
        if subject.external:
            raise InputError("--seed is for a generator; a file or a function has none to set")
        seed = GENERATORS.parse(subject.generator)[0].checked_seed(given["seed"])
        subject = replace(subject, seed=seed, state=None)
    if "state" in given:
        subject = starting_from(subject, _state_text(given["state"]))
    reading = split_pairs(subject.reading) | split_pairs(given.get("reading", ""))
    reading |= {p.name: given[f"read_{p.name}"] for p in READ_OPTIONS if f"read_{p.name}" in given}
    if reading and not subject.external:
        raise InputError(
            f"“{next(iter(reading))}” is for reading a file or a function; give one with -i"
        )
    return replace(
        subject,
        sampler=given.get("sampler", subject.sampler),
        reading=reading_text(resolve(READ_OPTIONS, reading, "reading")),
    ).checked()


def _absolute(path: str | None) -> str | None:
    return path if path in (None, STDIN) else os.path.abspath(str(path))


def _state_text(given: str) -> str:
    return given if given.lstrip().startswith(("{", "[")) else read_state(given)

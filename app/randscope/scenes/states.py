"""A stream's state as the window and the commands exchange it: JSON, or MATLAB's vector."""

import json
import re
from dataclasses import replace
from pathlib import Path

from randscope.core.errors import InputError
from randscope.core.numbers import parse_real
from randscope.core.types import Progress
from randscope.generators.xorshift import HasMatlabVector
from randscope.scenes.json_files import parse_json
from randscope.streams.blocks import blocks
from randscope.streams.sources import Sources
from randscope.streams.stream import Stream, check_state_header
from randscope.streams.subject import Subject

_MOST_CHARACTERS = 1_000_000


def stream_at(subject: Subject, position: int, sources: Sources, progress: Progress) -> Stream:
    stream = sources.open(subject, False, progress)
    stream.state()  # a source with no state says so at once
    for _ in blocks(stream, position, progress):
        pass
    return stream


def matlab_text(stream: Stream) -> str | None:
    if not isinstance(stream.generator, HasMatlabVector):
        return None
    return "[" + "; ".join(map(repr, stream.matlab_state())) + "]"


def read_state(path: str) -> str:
    try:
        with open(path, encoding="utf-8-sig", errors="replace") as file:
            return file.read(_MOST_CHARACTERS)
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", error)
        raise InputError(f"it cannot be read: {cause}", place=Path(path).name) from None


def starting_from(subject: Subject, text: str) -> Subject:
    """The subject that starts from a state: JSON names its own generator and sampler."""
    if text.lstrip("\ufeff \t\r\n").startswith("{"):
        state = parse_json(text.lstrip("\ufeff"), "the state")
        check_state_header(state)
        source = subject if state["generator"] == "data" else Subject(state["generator"])
        return replace(source, sampler=state["sampler"], state=json.dumps(state)).checked()
    vector = [parse_real(cell) for cell in re.findall(r"[^\s,;\[\]]+", text)[:100]]
    name = {35: "matlab5", 2: "matlab5-randn"}.get(len(vector))
    if name is None:
        raise InputError("a state is Randscope's JSON, or MATLAB's vector of 35 or 2 numbers")
    same = subject.generator.partition(":")[0] == name
    subject = Subject(subject.generator if same else name, sampler=subject.sampler)
    stream = Sources().open(subject)
    stream.restore(vector)
    return replace(subject, state=json.dumps(stream.state()))

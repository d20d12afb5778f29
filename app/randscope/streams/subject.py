"""A source and a sampler, named in plain text."""

from dataclasses import dataclass, replace
from pathlib import PurePath
from typing import Any

from randscope.core.params import Param, Text, Values, resolve
from randscope.core.registry import Entry, split_pairs
from randscope.data.options import names_columns
from randscope.data.parameters import READ_OPTIONS
from randscope.generators import GENERATORS
from randscope.samplers import SAMPLERS

STDIN = "-"

_READING = Entry(id="", title="", params=READ_OPTIONS)


@dataclass(frozen=True)
class Subject:
    """The numbers come from `input` or `python` if one is set, and else from the generator."""

    generator: str = "mt19937"
    seed: int | None = None  # None: the generator's own
    sampler: str = "uniform"
    state: str | None = None  # a saved state, as JSON, to start from instead of the seed
    input: str | None = None
    python: str | None = None
    reading: str = ""  # key=value,… for the input or the function
    revision: int = 0  # raised to read the input or the function anew

    @property
    def external(self) -> bool:
        return self.input is not None or self.python is not None

    @property
    def read_options(self) -> Values:
        return resolve(READ_OPTIONS, split_pairs(self.reading), "reading")

    @property
    def source_title(self) -> str:
        if self.external:
            name = PurePath(self.input or self.python or "").name
            column = self.read_options["column"]
            part = f", column {column}" if names_columns(column) else ""
            return ("Standard input" if self.input == STDIN else name) + part
        seed = GENERATORS.parse(self.generator)[0].checked_seed(self.seed)
        start = ", saved state" if self.state else "" if seed is None else f", seed {seed}"
        return self.generator_title + start

    @property
    def generator_title(self) -> str:
        entry, values = GENERATORS.parse(self.generator)
        # A form with presets is about its constants, so all of them are named.
        named = (
            [(p, values[p.name]) for p in entry.params] if entry.presets else entry.changed(values)
        )
        return _with_details(entry.title, named)

    @property
    def title(self) -> str:
        if self.sampler == "uniform":
            return self.source_title
        return f"{self.source_title} · {sampler_title(self.sampler)}"

    @property
    def kinds(self) -> "Subject":
        """Its source and its sampler, without their parameters, seed or state."""
        names = (spec.partition(":")[0] for spec in (self.generator, self.sampler))
        return replace(self, generator=next(names), sampler=next(names), seed=None, state=None)

    def checked(self) -> "Subject":
        """In its canonical spelling. Raises InputError for a wrong name or value."""
        entry, values = GENERATORS.parse(self.generator)
        return replace(
            self,
            generator=entry.spec(values),
            seed=None if self.seed is None else entry.checked_seed(self.seed),
            sampler=SAMPLERS.canonical(self.sampler),
            reading=reading_text(self.read_options),
        )


def sampler_title(spec: str) -> str:
    entry, values = SAMPLERS.parse(spec)
    # A formula or a name says what is drawn, even where it is the default.
    named = [
        (p, values[p.name])
        for p in entry.params
        if values[p.name] != p.default or (isinstance(p, Text) and p.default)
    ]
    return _with_details(entry.title, named)


def _with_details(title: str, values: list[tuple[Param, Any]]) -> str:
    texts = [(param.name, param.format(value)) for param, value in values]
    details = ", ".join(f"{name} = {text[:40]}{'…' * (len(text) > 40)}" for name, text in texts)
    return f"{title} ({details})" if details else title


def reading_text(options: Values) -> str:
    return _READING.spec(options).removeprefix(":")

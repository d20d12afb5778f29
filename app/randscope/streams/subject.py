"""A source and a sampler, named in plain text."""

from dataclasses import dataclass, replace
from pathlib import PurePath

from randscope.core.params import Values, resolve
from randscope.core.registry import Entry, split_pairs
from randscope.files.options import READ_OPTIONS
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
            return (
                "Standard input"
                if self.input == STDIN
                else PurePath(self.input or self.python or "").name
            )
        entry, values = GENERATORS.parse(self.generator)
        seed = entry.checked_seed(self.seed)
        start = ", saved state" if self.state else "" if seed is None else f", seed {seed}"
        details = ", ".join(param.format(values[param.name]) for param in entry.params)
        return entry.title + (f" ({details})" if details else "") + start

    @property
    def title(self) -> str:
        entry, values = SAMPLERS.parse(self.sampler)
        details = ", ".join(f"{p.name} {p.format(value)}" for p, value in entry.changed(values))
        if self.sampler == "uniform":
            return self.source_title
        return f"{self.source_title} · {entry.title}" + (f" ({details})" if details else "")

    def checked(self) -> "Subject":
        """The same subject in its canonical spelling. Raises InputError for a wrong name or value."""
        entry, values = GENERATORS.parse(self.generator)
        return replace(
            self,
            generator=entry.spec(values),
            seed=None if self.seed is None else entry.checked_seed(self.seed),
            sampler=SAMPLERS.canonical(self.sampler),
            reading=reading_text(self.read_options),
        )


def reading_text(options: Values) -> str:
    return _READING.spec(options).removeprefix(":")

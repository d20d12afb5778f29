"""Messages as data: what is the matter, where, and the options that would settle it.

The command line, the window and Python each have their own way to name an option.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

# From a reading option and its value, which may be blank, to the words for them.
Spelling = Callable[[str, str], str]


class Remedy(NamedTuple):
    """Something that the user can do. In `action`, {} stands for the option and its value."""

    action: str
    option: str | None = None
    value: str = ""  # blank where only the user knows it

    def worded(self, spell: Spelling) -> str:
        if self.option is None:
            return self.action
        return self.action.replace("{}", spell(self.option, self.value))


def flag_for(option: str) -> str:
    return "--input-format" if option == "format" else f"--{option}"


def as_flag(option: str, value: str) -> str:
    word = f'"{value}"' if " " in value else value
    return f"{flag_for(option)} {word}".strip()


def as_keyword(option: str, value: str) -> str:
    return f"{option}={value!r}" if value else f"{option}=…"


@dataclass(frozen=True)
class Message:
    text: str
    remedies: tuple[Remedy, ...] = ()
    place: tuple[str, ...] = ()  # from the outside in: a file, then a line

    def __str__(self) -> str:
        return self.worded()

    def worded(self, spell: Spelling = as_flag) -> str:
        advice = ", or ".join(remedy.worded(spell) for remedy in self.remedies)
        return ": ".join([*self.place, self.text]) + (f"; {advice}" if advice else "")

    def sentence(self, spell: Spelling = as_flag) -> str:
        """With a full stop, and a capital unless it starts with a name."""
        words = self.worded(spell)
        words = words if self.place else words[:1].upper() + words[1:]
        return words if words[-1:] in ".?" else words + "."


def note(text: str, *remedies: Remedy) -> Message:
    return Message(text, remedies)

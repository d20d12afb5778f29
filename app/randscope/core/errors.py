"""The errors that are a user's to fix. Anything else that is raised is a bug."""

import copy
from collections.abc import Sequence
from dataclasses import replace
from typing import Self

from randscope.core.messages import Message, Remedy, Spelling, as_flag


class InputError(ValueError):
    """Bad input. The message names the cause.

    `field` names the parameter, where there is one, and `choices` the values that it could take.
    """

    def __init__(
        self,
        message: str,
        field: str | None = None,
        choices: Sequence[str] = (),
        *,
        remedies: Sequence[Remedy] = (),
        place: str = "",
    ) -> None:
        super().__init__(message)
        self.message = Message(message, tuple(remedies), (place,) if place else ())
        self.field = field or next((r.option for r in remedies if r.option), None)
        self.choices = tuple(choices)
        self.spelling: Spelling = as_flag

    def __str__(self) -> str:
        return self.message.worded(self.spelling)

    def within(self, place: str) -> Self:
        """The same error, with an outer place such as its file."""
        outer = copy.copy(self)
        outer.message = replace(self.message, place=(place, *self.message.place))
        return outer

    def at_its_field(self) -> Self:
        """The same error without the parameter's name, to stand beside that parameter."""
        bare = copy.copy(self)
        place = tuple(part for part in self.message.place if part != self.field)
        bare.message = replace(self.message, place=place)
        return bare


def bad_value(name: str, cause: str, *remedies: Remedy) -> InputError:
    """An error in the value of one parameter."""
    return InputError(cause, name, remedies=remedies, place=name)


class NoDataYet(Exception):
    """A live source has nothing yet. Nothing was consumed, so the call can be repeated."""


class Cancelled(Exception):
    """Raised by a progress callback to abandon the work that called it."""

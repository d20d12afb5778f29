"""The errors that are a user's to fix. Anything else that is raised is a bug."""

from collections.abc import Sequence


class InputError(ValueError):
    """Bad input. The message names the cause.

    `field` names the parameter, where there is one, and `choices` the values that it could take.
    """

    def __init__(self, message: str, field: str | None = None, choices: Sequence[str] = ()) -> None:
        super().__init__(message)
        self.field, self.choices = field, tuple(choices)


class NoDataYet(Exception):
    """A live source has nothing yet. Nothing was consumed, so the call can be repeated."""


class Cancelled(Exception):
    """Raised by a progress callback to abandon the work that called it."""

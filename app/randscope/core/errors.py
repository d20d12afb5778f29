"""The errors that are a user's to fix. Anything else that is raised is a bug."""


class InputError(ValueError):
    """Bad input. The message names the cause; `field` names the parameter, where there is one."""

    def __init__(self, message: str, field: str | None = None) -> None:
        super().__init__(message)
        self.field = field


class Starved(Exception):
    """A live source has nothing yet. Nothing was consumed, so the call can be repeated."""


class Cancelled(Exception):
    """Raised by a progress callback to abandon the work that called it."""

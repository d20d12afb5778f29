"""How a view says that it has no picture."""


class NotApplicable(Exception):
    """The view has nothing true to show for this source and sampler; the message says why."""


class TooCloseTogether(NotApplicable):
    def __init__(self) -> None:
        super().__init__("These values are too close together, for their size, to draw apart.")


class BadSetting(NotApplicable):
    """The user's own setting is why the view has nothing to show."""

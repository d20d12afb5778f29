"""How a view says that it has no picture."""


class NotApplicable(Exception):
    """The view has nothing true to show for this source and sampler; the message says why."""


class BadSetting(NotApplicable):
    """The user's own setting is why the view has nothing to show."""

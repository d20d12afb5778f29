"""The readers' messages name flags; in the window they name the preview's fields instead."""

import re

from randscope.data.options import READ_OPTIONS, flag_for

_FIELDS = {flag_for(option.name): option for option in READ_OPTIONS if not option.hidden}
_OPTION_WORDS = {word for option in READ_OPTIONS for word in getattr(option, "options", ())}
_QUOTE_OR_FLAG = re.compile(
    rf"“[^”]*”|(?<![^ (])({'|'.join(_FIELDS)})\b"
    rf"(?: (all|[0-9][0-9^]*|{'|'.join(sorted(_OPTION_WORDS))})\b)?"
)


def with_field_names(message: str) -> str:
    """A reader's message for the window, where `--column all` is “Column: all”."""

    def renamed(found: re.Match[str]) -> str:
        flag, value = found.groups()
        if not flag:
            return found[0]
        field = _FIELDS[flag]
        shown = getattr(field, "options", {}).get(value, value)
        return f"“{field.title}: {shown}”" if value else f"“{field.title}”"

    return _QUOTE_OR_FLAG.sub(renamed, message)

"""Tells lines that say something, such as banners and footers, from values that have gone wrong."""

import re

from randscope.core.errors import InputError
from randscope.core.messages import Remedy
from randscope.core.text import quoted
from randscope.data.options import CORRECT
from randscope.data.text.cells import ERROR_NAME, MISSING

# A colour, “#12: 0.5”, “#..#”, a spreadsheet's error and a line of base64 start as comments do.
_NO_COMMENT = rf"[0-9a-fA-F]{{6}}$|[0-9]+: ?\S+$|#*\.[#.]*$|{ERROR_NAME}"
_COMMENT = re.compile(rf"#(?!{_NO_COMMENT})|//(?![A-Za-z0-9+/]{{14,}}=*$)|%|```")
_WORD = re.compile(r"(?<!\w)[^\W\d_]{2,}(?!\w)")
_SHEET_ERROR = re.compile(f"#{ERROR_NAME}")
_NO_WORD = re.compile(r"[a-f]+|[A-F]+|(?i:nan|inf|infinity)")
_STATUS = re.compile(
    r"done|end(ed)?|finished|completed?|ready|(re)?start(ing|ed)?|begin|reset|(re)?boot(ing)?|ok|"
    r"stop(ped)?|eof|bye|(dis)?connected|initiali[sz](ing|ed)",
    re.I,
)
_DECORATED = re.compile(r"[:=!]|\.\.\.|…|[-*]{2}")
_RULE = re.compile(r"[-=_*+~|.: \t]{4,}|[-=_*]{3}")
_HEXADECIMAL = re.compile(r"[0-9a-f]{2,}|[0-9A-F]{2,}")


def is_comment(line: str) -> bool:
    return bool(_COMMENT.match(line))


def words_in(line: str) -> list[str]:
    """Without those that could be values."""
    words = _WORD.findall(_SHEET_ERROR.sub("", line))
    return [word for word in words if not (_NO_WORD.fullmatch(word) or MISSING.fullmatch(word))]


def is_remark(line: str) -> bool:
    """Whether a line is a rule or a phrase. Most lone words, such as “error”, are bad values."""
    if _RULE.fullmatch(line):
        return True
    words = words_in(line[:500])
    if not words or (len(line) > 40 and not re.search(r"[\s,;]", line)):
        return False
    caption = line.startswith(words[0]) and " " in line  # “Run 2”
    return len(words) > 1 or caption or bool(_STATUS.fullmatch(words[0]) or _DECORATED.search(line))


def refuse_misprint(cell: str, place: str) -> None:
    """Raises at a cell which shows that the numbers round it are not the whole truth either."""

    def refusal(cause: str, *remedies: Remedy) -> InputError:
        return InputError(f"{quoted(cell, 40)} {cause}", remedies=remedies, place=place)

    if cell in ("...", "…"):
        raise refusal("stands for values that were not printed", Remedy("save them all"))
    if cell == "*":
        raise refusal(
            "stands for lines that od left out, or for MATLAB's scale factor",
            Remedy("use od -v"),
            Remedy("save the values with writematrix"),
        )
    if cell in ("Columns", "Column"):
        raise refusal(
            "belongs to MATLAB's display, which scales and wraps the values",
            Remedy("save them with writematrix"),
        )


def refuse_hexadecimal(cell: str, place: str) -> None:
    """Leaving such cells out would keep just those values that have no letter in them."""
    if _HEXADECIMAL.fullmatch(cell) and not cell.isdigit():
        hexadecimal = Remedy("use {} if all the values are hexadecimal", "format", "hex")
        cause = f"{quoted(cell, 40)} is not a decimal number"
        raise InputError(cause, remedies=[CORRECT, hexadecimal], place=place)

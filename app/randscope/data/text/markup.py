"""Removes what programs and people put around numbers: comments, rules, brackets, line labels."""

import re
from dataclasses import dataclass

# #DIV/0! and its kin are cells that went wrong, in any language, and must not pass for comments.
_ERROR_NAME = r"(?:[¡¿]?[A-ZÀ-ÞА-Я/0]{3,}[!?]|N/[ADB]\b|NV\b)"
SHEET_ERROR = f"#{_ERROR_NAME}"

_COMMENT = re.compile(
    rf"^[ \t]*(?:(?!{SHEET_ERROR})#|%|//|!|```).*"
    rf"|(?<=[0-9])(?:#|//).*|(?<=[0-9,;])[ \t]+(?:(?!{SHEET_ERROR})#|//|[%!] *[A-Za-z]).*",
    re.M,
)
# The usual comments again, in patterns that start with their sign, which a search skips to at once.
_USUAL_COMMENTS = {
    "#": re.compile(rf"#(?:(?<=\n#)|(?<=[0-9] #))(?!{_ERROR_NAME}).*"),
    "%": re.compile(r"%(?<=\n%).*"),
}
_RULE = re.compile(r"^[-=_+|: \t]+$")
_R_START = re.compile(r"^ *\[1,?\] +[-0-9N\"]", re.M)
_R_LABEL = re.compile(r"^ *\[[0-9]+,?\]", re.M)
_NAME = r"(?:[{ \t]*[\"']?[A-Za-z_][\w.]{0,40}[\"']? ?(?:=|<-|:))"
_CALL = r"(?:(?:np\.|numpy\.)?(?:array|matrix|tensor|c|u?int[0-9]+|float[0-9]+)\()"
_LIST_START = re.compile(
    rf"^{_NAME}?[ \t]*(?:{_CALL}|[\[({{])(?:{_CALL}|[\[({{ \t]){{0,40}}(?:[-+\"']?\.?[0-9]|$)", re.M
)
_LIST_WORDS = re.compile(
    rf"^{_NAME}(?=[ \t]*(?:{_CALL}|[\[({{]))|{_CALL}|, *dtype=[\w.]+|(?<=[\])}}]);", re.M
)
_BRACKETS = "[](){}"


@dataclass(frozen=True)
class Markup:
    r_labels: bool  # R's console starts each line with [1], [6], …
    brackets: bool  # a list or array as a programming language prints it

    @classmethod
    def of(cls, head: str) -> "Markup":
        head = _without_comments(head)
        r_labels = bool(_R_START.search(head))
        return cls(r_labels, not r_labels and bool(_LIST_START.search(head)))

    def strip(self, text: str) -> str:
        """`text` with only its cells left, on the same lines."""
        text = _without_comments(text)
        if self.r_labels:
            return _R_LABEL.sub("", text)
        if self.brackets:
            if any(sign in text for sign in "(=<:;"):
                text = _LIST_WORDS.sub("", text)
            for bracket in _BRACKETS:
                text = text.replace(bracket, " ")
        return text


def _without_comments(text: str) -> str:
    for sign, usual in _USUAL_COMMENTS.items():
        if sign in text:
            text = usual.sub("", text)
    for pattern, signs in (
        (_COMMENT, ("#", "%", "//", "!", "```")),
        (_RULE, ("---", "===", "___")),
    ):
        for sign in signs:
            if sign[0] in text:
                text = _removed(pattern, sign, text)
    return text


def _removed(pattern: re.Pattern[str], sign: str, text: str) -> str:
    """Tries `pattern` only on the lines that have `sign`, which is far quicker than on all."""
    parts, done = [], 0
    while (found := text.find(sign, done)) >= 0:
        start = text.rfind("\n", 0, found) + 1
        end = text.find("\n", found) + 1 or len(text)
        parts += [text[done:start], pattern.sub("", text[start:end])]
        done = end
    return "".join([*parts, text[done:]])

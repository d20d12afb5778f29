"""Removes what programs and people put around numbers: comments, rules, brackets, line labels."""

import re
from dataclasses import dataclass, replace

from randscope.data.text.cells import ERROR_NAME
from randscope.data.text.notation import Head, LeftOut, Rewriter
from randscope.data.text.radix import hexadecimal

SHEET_ERROR = f"#{ERROR_NAME}"  # it must not pass for a comment

_SPACED_COMMENT = rf"[ \t]+(?:(?!{SHEET_ERROR})#|//|[%!] *[A-Za-z]).*"
# The end of a number that is no digit. After other letters a sign is a heading's, as in “Roll #”.
_OTHER_END = r"""(?:\b0[xX][0-9a-fA-F]++|\b(?i:nan|inf)|[0-9]\.?)["')\]}]*+"""
_COMMENT = re.compile(
    rf"^[ \t]*(?:(?!{SHEET_ERROR})#|%|//|!|```).*"
    rf"|(?<=[0-9])(?:#|//).*|(?<=[0-9,;]){_SPACED_COMMENT}"
    rf"|(?P<kept>{_OTHER_END})(?:(?<=[a-fA-F])(?:#|//).*|{_SPACED_COMMENT})",
    re.M,
)
# The usual comments again, in patterns that start with their sign, which a search skips to at once.
_USUAL_COMMENTS = {
    "#": re.compile(rf"#(?:(?<=\n#)|(?<=[0-9] #))(?!{ERROR_NAME}).*"),
    "%": re.compile(r"%(?<=\n%).*"),
}
_COMMENT_LINE = re.compile(rf"\n[ \t]*(?:(?!{SHEET_ERROR})#|%|//|!)")
_RULE = re.compile(r"^[-=_+|: \t]+$")
_AFTER_HEXADECIMAL = re.compile(r"^([0-9a-fA-FxX,;: \t]*[0-9a-fA-F][,;]?)[ \t]+(?:#|//)[ \t].*")
_R_START = re.compile(r"^ *\[1,?\] +[-0-9N\"]", re.M)
_R_LABEL = re.compile(r"^ *\[[0-9]+,?\]", re.M)
# What stands before a list: “x =”, “x <-”, a JSON key, or C's “unsigned char x[] =”.
_NAME = r"(?:[{ \t]*(?:\w{1,20} ){0,4}[\"']?[A-Za-z_][\w.]{0,40}(?:\[\w*\])?[\"']? ?(?:=|<-|:))"
_CALL = r"(?:(?:np\.|numpy\.)?(?:array|matrix|tensor|c|u?int[0-9]+|float[0-9]+)\()"
_LIST_START = re.compile(
    rf"^{_NAME}?[ \t]*(?:{_CALL}|[\[({{])(?:{_CALL}|[\[({{ \t]){{0,40}}(?:[-+\"']?\.?[0-9]|$)", re.M
)
_LIST_WORDS = re.compile(
    rf"^{_NAME}(?=[ \t]*(?:{_CALL}|[\[({{]))|{_CALL}|, *dtype=[\w.]+|(?<=[\])}}]);", re.M
)
_ARRAY_WORDS = re.compile(rf"^{_NAME}? *{_CALL}|\bnp\.(?:str_)?|(?<=True)_|(?<=False)_|dtype=[^)]*")
_BRACKETS = "[](){}"
_IN_BRACKETS = re.compile(r"""(?<![^\s,;"])\(([0-9]+(?:[.,][0-9]+)?)\)(?![^\s,;"])""")


@dataclass(frozen=True)
class Markup:
    r_labels: bool  # R's console starts each line with [1], [6], …
    brackets: bool  # a list or array as a programming language prints it
    comments: bool = True
    accounting: bool = False  # (0.5) stands for −0.5

    @classmethod
    def of(cls, head: str, cells: bool) -> "Markup":
        """With `cells`, the text is a sheet's, where a cell is never a comment."""
        if cells or _signs_start_labels(head):
            return cls(False, False, False)
        head = _without_comments(head)
        if _has_accounting_negatives(head):
            return cls(False, False, accounting=True)
        r_labels = bool(_R_START.search(head))
        return cls(r_labels, not r_labels and bool(_LIST_START.search(head)))

    def comment_lines(self, text: str) -> int:
        signed = self.comments and any(sign in text for sign in "#%/!")
        return len(_COMMENT_LINE.findall("\n" + text)) if signed else 0

    def strip(self, text: str) -> str:
        """`text` with only its cells left, on the same lines."""
        text = _without_comments(text) if self.comments else text
        if self.accounting:
            return _IN_BRACKETS.sub(r"-\1", text)
        if self.r_labels:
            return _R_LABEL.sub("", text)
        if self.brackets:
            if any(sign in text for sign in "(=<:;"):
                text = _LIST_WORDS.sub("", text)
            for bracket in _BRACKETS:
                text = text.replace(bracket, " ")
        return text


def _has_accounting_negatives(head: str) -> bool:
    """Whether brackets stand round a number here and there, and no number has a minus sign."""
    lines = [line for line in head.split("\n", 400)[:400] if re.search("[0-9]", line)]
    counts = [len(_IN_BRACKETS.findall(line)) for line in lines if "(" in line]
    irregular = len(set(counts)) > 1 or 0 < len(counts) < len(lines) - 3
    only = sum(counts) == sum(line.count("(") for line in lines)
    return irregular and only and not re.search(r"(?<![\w)])-[0-9]", head[:20_000])


def _signs_start_labels(head: str) -> bool:
    """Whether lines such as “#ff0000,0.5” are rows of a table whose first cells are labels."""
    lines = [line for line in head.split("\n", 400)[:400] if line.strip()]
    signed = [line for line in lines if line.startswith(("#", "%", "!"))]
    plain = [line for line in lines if not line.startswith(("#", "%", "!"))]
    if not signed or any(re.match(r"\s*[-+.]?[0-9]", line) for line in plain):
        return False
    for separator in ",;\t":
        rows = [line for line in signed if re.search(rf'{separator} *"?[-+.]?[0-9]', line)]
        widths = {line.count(separator) for line in [*rows, *plain[-5:]]}
        if len(rows) > 0.8 * len(signed) and len(widths) == 1:
            return True
    return False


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
        parts += [text[done:start], pattern.sub(_kept, text[start:end])]
        done = end
    return "".join([*parts, text[done:]])


def _kept(match: re.Match[str]) -> str:
    return match["kept"] if match.lastgroup else ""


class CommentedHexadecimal(Rewriter):
    """Takes away the comments at the ends of lines such as “1a 2c # the key”."""

    def rewrite_line(self, line: str, number: int, left_out: LeftOut) -> str:
        return _AFTER_HEXADECIMAL.sub(r"\1", line)


def commented_hexadecimal(head: Head) -> CommentedHexadecimal | None:
    if head.cells or not any(map(_AFTER_HEXADECIMAL.match, head.lines)):
        return None
    rewriter = CommentedHexadecimal()
    text = rewriter.rewrite(head.text, head.first_line, LeftOut())
    return rewriter if hexadecimal(replace(head, text=text)) else None


class PrintedArray(Rewriter):
    """Takes away the words round symbols in an array as NumPy or R prints it."""

    def rewrite_line(self, line: str, number: int, left_out: LeftOut) -> str:
        return _ARRAY_WORDS.sub(" ", line)


def printed_array(head: Head) -> PrintedArray | None:
    return PrintedArray() if head.lines and _ARRAY_WORDS.search(head.lines[0][:100]) else None

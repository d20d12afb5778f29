"""Logs: lines with time stamps, labels or sentences round their values, and others between them."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from randscope.core.errors import InputError
from randscope.core.messages import Remedy, note
from randscope.core.text import quoted
from randscope.data.columns import is_index
from randscope.data.options import CHOOSE_COLUMN, EVERY_NUMBER, names_columns, selectable
from randscope.data.shapes import are_unlike
from randscope.data.table import Origin
from randscope.data.text.cells import Dialect
from randscope.data.text.notation import Head, LeftOut, Rewriter, pass_over

_ZONE = r"(?:Z|[-+][0-9:]{4,5}| ?[AP]M| UTC)?"
_CLOCK = rf"[0-9]{{1,2}}:[0-9]{{2}}:[0-9]{{2}}(?:[.:][0-9]{{1,9}}|,[0-9]{{3}}(?= ))?{_ZONE}"
_DATE = r"[0-9]{2,4}[-/.][0-9]{1,2}[-/.][0-9]{2,4}|(?:[A-Z][a-z]{2} )?[A-Z][a-z]{2} +[0-9]{1,2}"
_TIME = rf"(?:(?:{_DATE})[T ]+)?{_CLOCK}(?!:?[0-9a-fA-F])"
_LEVEL = r"\[?(?:INFO|DEBUG|TRACE|NOTICE)\b\]?:?"
_UPTIME = r"\[ *[0-9]+(?:\.[0-9]+)? *m?s?\](?= *[^\s,\[])|[ID] \([0-9]+\)"  # as Linux and ESP-IDF
_STAMP = re.compile(
    rf"(?:{_LEVEL} +)?(?:[\[(]?{_TIME}[\])]?|{_UPTIME})"
    rf"(?:\s*(?:->|>|[-|:]\s|\[[A-Za-z][^\]]*\]|{_LEVEL}))*\s*"
)
_ANY_TIME = re.compile(rf"{_TIME}|[0-9]{{4}}-[0-9]{{2}}-[0-9]{{2}}")
# The first label may be a phrase, after the names of loggers. Later ones are single words.
_NAME = r"(?![0-9a-fA-F]{2}:[0-9a-fA-F]{2}\b)(?=#[0-9]|[^:=,;\t]*[^\W\d_])[^:=,;\t]{1,80}?"
_FIRST_LABEL = re.compile(rf"((?:{_NAME}: *(?=[^\W\d]))*{_NAME})\s*(?:=>|[:=]|->)\s*(?![\s=])")
_LATER_LABEL = re.compile(r"[\s,;|]+([^\W\d][\w.]*)\s*[:=]\s*")
_COUNTER = re.compile(r"(?<![^\W_])[0-9]+(?:\.[0-9]+)?")  # as in “Roll 7” but not in “ch1”
_DIGITS = re.compile(r"[0-9]+")
_NUMBER = re.compile(
    r"(?<![\w.])(-?0x[0-9a-fA-F]+|[-+]?(?:[0-9]+(?:[.,][0-9]+)*(?:[eE][-+]?[0-9]+|D[-+][0-9]+)?|(?i:nan|inf)\b))"
)
_PREFIX = re.compile(r"[^,;\t]{0,80}?(?:[:)=]|[^\W\d]) +(?=[-+]?[0-9][\w.+-]*[,;] ?[-+]?[0-9])")
_LINE_NUMBER = re.compile(r"\s*[0-9]+[:)] +")

Signature = tuple[str, ...]  # a line's labels; a blank one stands for a time stamp


def _fields(line: str, counter: re.Pattern[str]) -> tuple[Signature, list[str]]:
    labels, values = [], [line]
    if stamp := _STAMP.match(line):
        labels.append("")
        values = [line := line[stamp.end() :]]
    if first := _FIRST_LABEL.match(line[:400]):
        value, *rest = _LATER_LABEL.split(line[first.end() :])
        label = " ".join(counter.sub("", first[1]).split())
        values = [value, *rest[1::2]]
        if set(rest[::2]) == {label}:  # the same label again and again
            return (*labels, label), [" ".join(values)]
        labels += [label, *rest[::2]]
    return tuple(labels), values


def _name(label: str) -> str:
    return [*re.findall(r"[^\W\d][\w.]*", label), "value"][-2:][0]


class Log(Rewriter):
    """Rewrites the lines that hold values as those values alone, between tabs."""

    def __init__(
        self,
        signatures: Sequence[Signature],
        counter: re.Pattern[str],
        chosen_by_label: bool = False,
        stamps: str = "time stamps",
    ) -> None:
        self._signatures, self._counter = signatures, counter
        labels = [label for label in signatures[0] if label]
        if len(labels) > 1:
            self.names = tuple(map(_name, labels))
        parts = [stamps] * ("" in signatures[0]) + ["labels"] * bool(labels)
        self.phrase = f"without its {' and '.join(parts)}"
        self.chosen_by_label = chosen_by_label
        self._in_long_line = False

    def rewrite(self, text: str, first_line: int, left_out: LeftOut) -> str:
        # A very long line comes in parts, and only the first has the label.
        rest, end, below = text.partition("\n") if self._in_long_line else ("", "", text)
        text = rest + end + super().rewrite(below, first_line + len(end), left_out)
        self._in_long_line = not text.endswith("\n") and bool(text or self._in_long_line)
        return text

    def rewrite_line(self, line: str, number: int, left_out: LeftOut) -> str:
        signature, values = _fields(line.lstrip(), self._counter)
        if signature not in self._signatures:
            return pass_over(line, number, left_out)
        return "\t".join(value.rstrip(",; ") for value in values) if self.names else values[0]

    def described(self, origin: Origin) -> Origin:
        if len(self._signatures) == 1:
            return origin
        names = _choices(self._signatures)
        offers = [Remedy("use {} to read only those lines", "column", name) for name in names]
        other = note("lines with different labels are read together", *offers[:3])
        return replace(origin, columns=tuple(names), other_readings=(*origin.other_readings, other))


def find_log(head: Head) -> Log | None:
    if head.cells:
        return None
    lines = head.lines
    for counter in (_COUNTER, _DIGITS):
        fields = [_fields(line, counter) for line in lines]
        # Weighed by lines, or by length where a line or two hold nearly everything.
        counts = Counter(signature for signature, _ in fields if signature)
        usual = [s for s, n in counts.most_common() if n >= max(3, 0.15 * len(lines))]
        sizes: Counter[Signature] = Counter()
        for signature, values in fields:
            sizes[signature] += len(values[0])
        most = max(0.7 * sum(map(len, lines)), 30)
        long = [s for s, size in sizes.items() if s and size > most and s not in usual]
        if long or 2 * sum(counts[signature] for signature in usual) >= max(len(lines), 1):
            return _log(head, long or usual + _rarer_groups(usual, fields), fields, counter)
    return None


def _rarer_groups(
    usual: list[Signature], fields: list[tuple[Signature, list[str]]]
) -> list[Signature]:
    """Where the labels name several groups, the other labels whose numbers are of the same size."""
    numbers: dict[Signature, list[float]] = {}
    for signature, values in fields:
        number = _leading_number(values[0])
        if number is not None and len(signature) == len(usual[0]):
            numbers.setdefault(signature, []).append(number)
    known = [number for signature in usual for number in numbers.get(signature, ())]
    if not known or (len(usual) == 1 and len(known) > 8):
        return []
    low, high = 2 * min(known) - max(known), 2 * max(known) - min(known)
    return [
        s for s, own in numbers.items() if s not in usual and low <= min(own) <= max(own) <= high
    ]


def _log(
    head: Head,
    signatures: list[Signature],
    fields: list[tuple[Signature, list[str]]],
    counter: re.Pattern[str],
) -> Log | None:
    values = {s: [row[0] for signature, row in fields if signature == s] for s in signatures}
    if signatures == [("",)] and _is_table_with_times(head.lines, values[("",)]):
        return None
    # “Status: ok” between the readings is no rival to them.
    numeric = [
        s
        for s in signatures
        if 2 * sum(bool(_DIGITS.search(v)) for v in values[s]) > len(values[s])
    ]
    signatures = numeric or signatures
    column, choices = head.options.column, _choices(signatures)
    chosen = [s for name, s in choices.items() if name.casefold() == column.casefold()]
    if chosen:
        return Log(chosen, counter, chosen_by_label=True)
    one_shape = len({sum(map(bool, signature)) for signature in signatures}) == 1
    if signatures == [("",)] and any(line.lstrip().startswith("[1] ") for line in head.lines):
        return Log(signatures, counter, stamps="indices")  # as R prints a vector
    if len(signatures) == 1 or (one_shape and column.lower() == "all"):
        return Log(signatures, counter)
    if one_shape and not names_columns(column) and _are_alike([values[s] for s in signatures]):
        return Log(signatures, counter)
    cause = f"its lines have different labels: {', '.join(map(quoted, choices))}"
    remedies = [CHOOSE_COLUMN, EVERY_NUMBER] if one_shape else [CHOOSE_COLUMN]
    raise InputError(cause, choices=list(choices), remedies=remedies)


def _choices(signatures: Sequence[Signature]) -> dict[str, Signature]:
    """What the `column` option calls each kind of line."""
    return {selectable(" ".join(s)) or "unlabelled": s for s in signatures}


def _is_table_with_times(lines: list[str], values: list[str]) -> bool:
    """Whether the time stamps are just the first column, perhaps below a header."""
    delimited = 2 * sum(value[:1] in ",;" for value in values) > len(values)
    stamped = [at for at, line in enumerate(lines) if _STAMP.match(line)]
    above, first = lines[stamped[0] - 1], lines[stamped[0]]
    separator = "\t" if "\t" in first else None
    headed = stamped[0] > 0 and len(above.split(separator)) == len(first.split(separator))
    return delimited or (headed and "->" not in first)


def _leading_number(text: str) -> float | None:
    number = _NUMBER.match(text)
    return Dialect(" ", ".").number(number[0].partition(",")[0]) if number else None


def _are_alike(groups: list[list[str]]) -> bool:
    numbers = [[x for x in map(_leading_number, group) if x is not None] for group in groups]
    if all(len(found) > 0.9 * len(group) for found, group in zip(numbers, groups, strict=True)):
        with np.errstate(all="ignore"):
            return not are_unlike([np.array(found, float) for found in numbers])
    characters = [set("".join(group)) for group in groups]
    return all(2 * len(own & characters[0]) > len(own | characters[0]) for own in characters)


class Prefixed(Rewriter):
    """Rewrites “7: 3, 1, 4” without its start, which would make the first cell no number."""

    phrase = "without the start of each line"

    def rewrite_line(self, line: str, number: int, left_out: LeftOut) -> str:
        prefix = _PREFIX.match(line) or _LINE_NUMBER.match(line)
        return line[prefix.end() :] if prefix else line


def find_prefix(head: Head) -> Prefixed | None:
    prefixes = [match[0].strip() for line in head.lines if (match := _PREFIX.match(line))]
    if head.cells or len(prefixes) < max(2, 0.8 * len(head.lines) - 2):
        return None
    # “Group 2, 0.5” is a label and a value, and “Sat May 5, 2024” is a date.
    labels = all(prefix[-1] in ":)=" for prefix in prefixes)
    phrases = len({_DIGITS.sub("", prefix) for prefix in prefixes}) == 1 and " " in prefixes[0]
    return Prefixed() if labels or phrases else None


class Sentences(Rewriter):
    """Rewrites lines that are alike but for their numbers, such as “It took 12ms.”"""

    phrase = "without the words round its numbers"

    def __init__(self, template: tuple[str, ...], used: list[int], names: Sequence[str]) -> None:
        self._template, self._used = template, used
        self.names = tuple(names[at] for at in used) if len(used) > 1 else None

    def rewrite_line(self, line: str, number: int, left_out: LeftOut) -> str:
        template, numbers = _split_at_numbers(line)
        if template != self._template:
            return pass_over(line, number, left_out)
        return "\t".join(numbers[at] for at in self._used)

    def described(self, origin: Origin) -> Origin:
        if len(self._used) == len(self._template) - 1:
            return origin
        lost = note("left out: the numbers that are the same on every line")
        return replace(origin, notes=(*origin.notes, lost))


def _split_at_numbers(line: str) -> tuple[tuple[str, ...], list[str]]:
    parts = _NUMBER.split(" ".join(_ANY_TIME.sub("", line).split()))
    return tuple(parts[::2]), parts[1::2]


def find_sentences(head: Head) -> Sentences | None:
    rows = [_split_at_numbers(line[:1000]) for line in head.lines]
    templates = Counter(template for template, numbers in rows if numbers)
    if not templates:
        return None
    (template, count), *others = templates.most_common(2)
    words = "".join(template)
    # “A 0.5” and “B 0.3” are rows of a table, however rare B is.
    rivals = [
        n
        for other, n in others
        if len(other) == len(template) and _differ_in_a_word(other, template)
    ]
    delimited = head.names is None and bool(
        re.search(r"[;|]|,(?! )", words) or "\t" in head.lines[-1]
    )
    if count < max(3, 0.5 * len(rows)) or rivals or delimited or len(template) > 20:
        return None
    if all(
        Dialect(" ", ".").number(cell.strip(",")) is not None for cell in head.lines[-1].split()
    ):
        return None  # the letters belong to the numbers, as in 5D-1
    is_code = re.search(r"\w\(", words) or re.match(r" ?(#|//|%) \w", template[-1])
    if is_code or not re.search(r"[^\W\d_]|[%°$€£]", words):
        return None
    columns = list(zip(*(numbers for other, numbers in rows if other == template), strict=True))
    counters = [at for at, cells in enumerate(columns) if _counts_lines(cells)]
    varied = [at for at, cells in enumerate(columns) if len(set(cells)) > 1 or count < 10]
    if len(counters) == len(columns):
        return None
    used = varied if len(varied) > len(counters) else list(range(len(columns)))
    names = [_name(before or after) for before, after in pairwise(template)]
    return Sentences(
        template, used, head.names if head.names and len(head.names) == len(names) else names
    )


def _differ_in_a_word(one: Sequence[str], other: Sequence[str]) -> bool:
    first, second = ("# ".join(template).split() for template in (one, other))
    return (
        len(first) == len(second) and sum(a != b for a, b in zip(first, second, strict=True)) == 1
    )


def _counts_lines(cells: Sequence[str]) -> bool:
    return all(cell.isdecimal() and len(cell) < 20 for cell in cells) and is_index(
        np.array(cells, float)
    )

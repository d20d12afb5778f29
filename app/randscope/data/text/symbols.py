"""Symbols: words such as Heads and Tails, or the characters of strings and tokens."""

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from randscope.core.errors import InputError
from randscope.core.messages import Message, Remedy, note
from randscope.core.text import quoted
from randscope.core.types import Array
from randscope.data.block import Block
from randscope.data.columns import NoNumbers
from randscope.data.options import CORRECT, OMIT
from randscope.data.table import Origin
from randscope.data.text.cells import MISSING
from randscope.data.text.notation import BAD_VALUES, OTHER_TEXT, Head, Notation
from randscope.data.text.remarks import is_comment, is_remark
from randscope.data.text.tokens import (
    PassphraseFormat,
    TokenFormat,
    passphrase_format,
    token_format,
)

MOST_SYMBOLS = 200_000

# What one word of a line is.
_WORD = re.compile(r"""[^\s,;=|"'\[\](){}]+""")
_CELL = re.compile(r"[^\t\n]+")
_PHRASE = re.compile(r"""[^\s,;"'\[\]](?:[^\t\n,;]*[^\s,;"'\[\]])?""")  # “Ace of spades”
_PASSWORD = re.compile(r"\S+")

_ABSENT = {"NA", "N/A", "#N/A", "nan", "NaN", "null", "<NA>"}
_AS_WORDS = Remedy("use {} if each word is one symbol", "format", "words")
_AS_BASE64 = Remedy("use {} if they encode bytes", "format", "base64")
_AS_CHARACTERS = Remedy("use {} if each character is one symbol", "format", "characters")


def natural_order(label: str) -> tuple[int, int, str]:
    """2 before 10, and numbers before letters."""
    return (0, len(label), label) if label.isdecimal() else (1, 0, label)


class Symbols(Notation):
    """Each symbol becomes its number among them all."""

    def __init__(
        self,
        head: Head,
        word: re.Pattern[str],
        by_character: bool,
        passphrases: PassphraseFormat | None = None,
    ) -> None:
        super().__init__(head)
        self._word, self._by_character, self._live = word, by_character, head.live
        self._has_comments = not head.cells and word is not _PASSWORD
        self._in_cells = head.cells
        self._format: TokenFormat | PassphraseFormat | None = passphrases
        self._usual_case: dict[str, str] = {}
        # Where a column has been cut out, or has a name, all its cells are values.
        all_values = head.cells and (head.rewritten or head.names is not None)
        lines = head.lines if all_values else self._without_banners(head.lines)
        self._banners = set(head.lines) - set(lines)
        if by_character:
            tokens = [token for line in lines for token in word.findall(line)]
            self._format = token_format(tokens, by_class=head.options.format != "characters")
        rows = [self._split(line) for line in lines]
        self.counts = Counter(symbol for row in rows for symbol in row)
        # h and H are one face of a coin, but two characters of a token.
        usual = {_plain(symbol): symbol for symbol, _ in self.counts.most_common()[::-1]}
        if len(usual) <= 6 and len(usual) < len(self.counts):
            self._usual_case = usual
        known = {symbol for line in lines for symbol in self._split(line)}
        # With few symbols, often seen, a line of other ones is a banner.
        self._closed = len(known) <= 100 and self.counts.total() >= 10 * len(known)
        self._absent = _ABSENT if self._closed and not by_character else set()
        self._codes = {
            s: code for code, s in enumerate(sorted(known - self._absent, key=natural_order))
        }
        widths = set(map(len, rows))
        self._width = max(widths.pop(), 1) if len(widths) == 1 and len(lines) > 1 else 1
        self.takes_parts_of_lines = self._width == 1 and word is _WORD and not self._format

    def _split(self, line: str) -> Sequence[str]:
        symbols: Sequence[str] = self._word.findall(line)
        if self._format:
            symbols = [part for token in symbols for part in self._format.symbols(token)]
        elif self._by_character:
            symbols = "".join(symbols)
        usual = self._usual_case
        return [usual.get(_plain(symbol), symbol) for symbol in symbols] if usual else symbols

    def _without_banners(self, lines: list[str]) -> list[str]:
        """Without headings and remarks. A rare symbol among the others stays."""
        rows = [Counter(map(_plain, self._split(line))) for line in lines]
        counts: Counter[str] = Counter()
        for row in rows:
            counts.update(row)
        common = {symbol for symbol, count in counts.items() if count >= 0.02 * counts.total()}
        few = len(common) <= 12 and sum(counts[s] for s in common) > 0.8 * counts.total() > 20
        once = {symbol for symbol, count in counts.items() if count == 1}
        if few and self._by_character:
            rare = counts.keys() - common
        else:
            rare = once if few or len(once) < 0.02 * counts.total() else set()
        # Tokens use every letter, but a heading above them has another length.
        length, regular = (Counter(map(len, lines)) or Counter([0])).most_common(1)[0]
        tokens = self._by_character and not few and regular > max(20, 0.9 * len(lines))

        kept: list[str] = []
        for line, row in zip(lines, rows, strict=True):
            strange = 2 * sum(row[s] for s in rare & row.keys()) > row.total() and len(line) < 200
            odd = strange or (tokens and len(line) != length)
            if not (odd and (not kept or is_remark(line) or (strange and self._by_character))):
                kept.append(line)
        return kept

    def parse(self, text: str, first_line: int) -> Block:
        codes: list[int] = []
        known, failure = self._codes, None
        try:
            for number, line in enumerate(text.split("\n"), first_line):
                line = line.strip()
                if line in self._banners:
                    self.left_out.add(OTHER_TEXT, number, line)
                elif is_comment(line) and (self._has_comments or line.startswith("# ")):
                    self.left_out.comments += 1
                elif known.keys() >= set(symbols := self._split(line)):
                    codes += map(known.__getitem__, symbols)
                else:
                    codes += self._with_new_symbols(symbols, line, number)
        except InputError as error:
            failure = error
        return Block(np.array(codes, np.uint8 if len(known) <= 256 else np.uint32), None, failure)

    def _with_new_symbols(self, symbols: Sequence[str], line: str, number: int) -> list[int]:
        known = self._codes
        if absent := [symbol for symbol in symbols if symbol in self._absent]:
            if self.options.missing != "omit":
                cause = f"{quoted(absent[0])} stands for a missing value"
                raise InputError(cause, remedies=[CORRECT, OMIT], place=self.place(number))
            self.left_out.add(BAD_VALUES, number, count=len(absent))
            symbols = [symbol for symbol in symbols if symbol not in self._absent]
        new = [symbol for symbol in symbols if symbol not in known]
        strange = 2 * len(new) > len(symbols) or (self._by_character and len(new) > 1)
        wordy = is_remark(line) or (self._by_character and len(line) > 2 and len(new) > 1)
        if self._closed and strange and wordy and not self._in_cells:
            self.left_out.add(OTHER_TEXT, number, line)
            return []
        if new and self._live:
            raise InputError(
                f"{quoted(new[0])} is a symbol that the start of the pipe did not have",
                remedies=[Remedy("save the output and open the file")],
                place=self.place(number),
            )
        if len(known) > MOST_SYMBOLS:
            raise InputError(f"it has more than {MOST_SYMBOLS:,} different symbols")
        return [known.setdefault(symbol, len(known)) for symbol in symbols]

    def finish(self, values: Array) -> Array:
        ordered = sorted(self._codes, key=natural_order)
        renumbered = np.argsort([self._codes[symbol] for symbol in ordered])
        self._codes = {symbol: code for code, symbol in enumerate(ordered)}
        self._width = 1 if len(values) % self._width else self._width
        if not len(values) or np.array_equal(renumbered, np.arange(len(ordered))):
            return values
        return renumbered.astype(np.min_scalar_type(len(ordered)))[values]

    def origin(self, form: str) -> Origin:
        notes = [
            note("symbols that differ only in their capitals or a full stop count as one")
        ] * bool(self._usual_case)
        notes += self._format.notes if self._format else ()
        others: tuple[Message, ...] = ()
        if isinstance(self._format, PassphraseFormat):
            form += ", word by word"
            others = (note("each word of a phrase is read as a symbol", _AS_CHARACTERS),)
        elif self._by_character:
            form += ", character by character"
            encoded = len(self._codes) > 16 and re.fullmatch(
                r"[\w+/-]+", "".join(self._codes), re.A
            )
            offer = _AS_BASE64 if encoded and self._width in (1, 64, 76) else _AS_WORDS
            others = (note("each character is read as a symbol", offer),)
        labels = tuple(self._codes)
        return Origin(form, tuple(notes), width=self._width, labels=labels, other_readings=others)


@lru_cache(1000)
def _plain(symbol: str) -> str:
    return unicodedata.normalize("NFKC", symbol).casefold().rstrip(".\0") or symbol


def _are_strings(words: list[str]) -> bool:
    """Whether words are runs of symbols, as HTTH is, and not symbols themselves, as Heads is."""
    long = [word for word in words if len(word) > 1]
    if 2 * sum(map(len, long)) < sum(map(len, words)) or not long:
        return False
    letters = Counter("".join(long))
    common = {letter for letter, count in letters.items() if count > 0.01 * letters.total()}
    if letters.total() > 30 * len(long) or (len(common) <= 2 and letters.total() >= 5 * len(long)):
        return True
    lengths = Counter(map(len, long))
    even = max(lengths.values()) >= 0.8 * (len(long) - 1)
    if len(set(long)) > 0.9 * len(long):
        return even or min(lengths) >= 12 or len(common) <= 6 or _mix_cases(long)
    # In a string any symbol may stand first or last.
    first, last = ({word[at] for word in long} & common for at in (0, -1))
    any_end = min(len(first), len(last)) >= max(2, 0.75 * len(common))
    return len(set(long)) > 2 and any_end and (even or len(common) <= 6)


def _mix_cases(words: list[str]) -> bool:
    return sum(bool(re.search("[a-z][A-Z0-9]", word)) for word in words) > 0.7 * len(words)


def _word_pattern(head: Head) -> re.Pattern[str]:
    lines = head.lines
    if head.cells:
        return _CELL
    # A few different lines, each of several words that go together, are phrases.
    spaced = [line for line in lines if " " in line]
    if len(spaced) < 0.2 * len(lines):
        return _WORD
    phrases = [phrase for line in lines for phrase in _PHRASE.findall(line)]
    several = [phrase.split() for phrase in phrases if " " in phrase]
    if len(several) < 8 or len(set(phrases)) > 0.7 * len(phrases):
        return _WORD
    first, last = ({words[at] for words in several} for at in (0, -1))
    return _WORD if first & last else _PHRASE


def passwords(head: Head) -> Symbols | None:
    """Tokens with punctuation in them, which would pass for separators and comments."""
    lines = [line.strip() for line in head.text.split("\n", 400)[:400]]
    tokens = [line for line in lines if 6 <= len(line) <= 200 and " " not in line]
    characters = Counter("".join(tokens))
    signs = [sign for sign in characters if not sign.isalnum()]
    if len(tokens) < max(8, 0.9 * len(head.lines)) or len(signs) < 5 or "\t" in characters:
        return None
    spread = len(characters) > 40 and max(characters.values()) < 0.06 * characters.total() + 5
    return Symbols(head, _PASSWORD, True) if spread else None


def symbols(head: Head) -> Symbols | None:
    """For text that holds no numbers."""
    format, word = head.options.format, _word_pattern(head)
    rows = [word.findall(line) for line in head.lines]
    words = [each for row in rows for each in row]
    if not words:
        return None
    if format == "characters":
        return passwords(head) or Symbols(head, _WORD, True)
    if format == "words":
        return Symbols(head, word, False)
    if passphrases := passphrase_format(words):
        return Symbols(head, word, False, passphrases)
    forced = head.options.values == "symbols"
    # The longest words are the strings, whatever heading stands above them.
    longest = [each for each in words if 4 * len(each) > max(map(len, words[:50]))]
    strings = longest if 10 * len("".join(longest)) > 9 * len("".join(words)) else words
    if not any(" " in each for each in strings[-5:]) and _are_strings(strings):
        notation = Symbols(head, word if head.cells else _WORD, True)
        counts = notation.counts
        if forced or counts.total() >= max(8, 2 * len(counts)):
            return notation
        return None
    notation = Symbols(head, word, False)
    counts = notation.counts
    if forced:
        return notation
    if counts.total() < 4 or all(map(MISSING.fullmatch, counts)):
        return None
    # Prose has lines of all lengths, and many words that it uses once.
    once = sum(count == 1 for count in counts.values())
    listed = Counter(map(len, rows)).most_common(1)[0][1] > 0.9 * len(rows) and len(rows) >= 50
    repeating = len(counts) <= 0.7 * counts.total() and (
        once < 0.1 * counts.total() or len(counts) <= 60
    )
    if any(not s.isalnum() and re.search("[0-9][.,][0-9]", s) for s in counts):
        return None  # numbers in some form that was not understood
    if listed or repeating:
        return notation
    cause = f"no values were found in lines such as {quoted(head.lines[-1], 40)}"
    raise NoNumbers(cause, remedies=[_AS_WORDS, _AS_CHARACTERS])


def symbols_with_numerals(head: Head) -> Symbols | None:
    """Cards, where 10 and K stand in the same places, and a roulette wheel's 0 and 00."""
    word = _CELL if head.cells else _WORD
    rows = [word.findall(line) for line in head.lines[len(head.lines) > 8 :]]
    words = [each for row in rows for each in row]
    distinct = set(words)
    if len(words) < 20 or len(distinct) > min(0.7 * len(words), 60):
        return None
    padded = {each for each in distinct if each.isdecimal() and each[0] == "0"}
    if padded == {"0", "00"} and len(distinct) > 20:
        return Symbols(head, word, False)
    lettered = {each for each in distinct if not each.isdecimal()}
    if "0" in distinct and lettered <= set("abcdefABCDEF"):
        return None
    if len(lettered) < 2 or not all(len(s) == 1 or s.istitle() for s in lettered):
        return None
    if not all(s.isalpha() and not MISSING.fullmatch(s) for s in lettered):
        return None
    columns = list(zip(*rows, strict=False)) if len(rows) > 8 else [tuple(words)]
    mixed = all(0.03 < np.mean([each.isdecimal() for each in c]) < 0.9 for c in columns)
    even = min(map(words.count, lettered)) > max(map(words.count, distinct)) / 20
    return Symbols(head, word, False) if mixed and even else None

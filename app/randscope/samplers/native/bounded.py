"""A whole number below n, by the rule of each system.

NumPy's Generator follows Lemire, ACM Transactions on Modeling and Computer Simulation 29(1), 2019.
"""

from enum import IntEnum
from typing import Any

import numpy as np

from randscope.core.kernel import kernel
from randscope.core.types import Array, Floats, Words

WORD_BITS = 32
R_CHUNK_BITS = 16  # R takes only this many from the top of each word
_LOW_HALF = 2**32 - 1


class Rule(IntEnum):
    MULTIPLY = 0  # NumPy's integers
    LOW_BITS = 1  # NumPy's legacy randint, and both of its shuffles
    TOP_BITS = 2  # Python
    CHUNKS = 3  # R since 3.6
    ROUNDING = 4  # R before 3.6
    REMAINDER = 5  # Java


_MULTIPLY, _LOW_BITS, _TOP_BITS, _CHUNKS, _ROUNDING, _REMAINDER = map(int, Rule)


def bits_taken(rule: Rule, n: int) -> int:
    """By a rule that cuts bits out of a word. Python takes one to spare at a power of two."""
    return (n if rule is Rule.TOP_BITS else n - 1).bit_length()


def words_taken(rule: Rule, n: int) -> int:
    """By one attempt."""
    return bits_taken(rule, n) // R_CHUNK_BITS + 1 if rule is Rule.CHUNKS else 1


def acceptance(rule: Rule, n: int) -> float:
    if rule is Rule.ROUNDING:
        return 1.0
    bits = {Rule.MULTIPLY: WORD_BITS, Rule.REMAINDER: WORD_BITS - 1}.get(rule, bits_taken(rule, n))
    outcomes = 1 << bits
    return n / outcomes if rule is Rule.TOP_BITS else 1 - outcomes % n / outcomes


class Bounded:
    """Draws rows of whole numbers, the k-th of each row below bounds[k]."""

    def __init__(self, rule: Rule, bounds: list[int]) -> None:
        self.rule = rule
        rows = [(n, bits_taken(rule, n), words_taken(rule, n)) for n in bounds]
        self._table = np.array(rows, np.int64)

    def draw(self, words: Words, out: Floats) -> tuple[int, int]:
        """Whole rows of `out`, which is flat. Returns the words used and the rows made."""
        return _draw(int(self.rule), words, self._table, out)


@kernel
def _attempt(rule: int, word: Any, following: Any, n: int, bits: int) -> tuple[int, bool]:
    """The value, and whether it is kept. Only R, for a large n, reads the following word."""
    if rule == _MULTIPLY:
        low = (word * n) & _LOW_HALF
        return (word * n) >> WORD_BITS, low >= n or low >= 2**WORD_BITS % n
    if rule == _REMAINDER:
        top = word >> 1
        if n & (n - 1) == 0:
            return (top * n) >> (WORD_BITS - 1), True
        return top % n, top - top % n + n - 1 < 2 ** (WORD_BITS - 1)
    if rule == _ROUNDING:
        return int(n * (word * 2.0**-WORD_BITS)), True
    if rule == _TOP_BITS:
        word >>= WORD_BITS - bits
    elif rule == _CHUNKS:
        word >>= R_CHUNK_BITS
        if bits >= R_CHUNK_BITS:
            word = (word << R_CHUNK_BITS) | (following >> R_CHUNK_BITS)
    value = word & ((1 << bits) - 1)
    return value, value < n


@kernel
def _draw(rule: int, words: Words, table: Array, out: Floats) -> tuple[int, int]:
    used = at = made = rows = k = 0
    n, bits, width = table[0, 0], table[0, 1], table[0, 2]
    while made < len(out) and at + width <= len(words):
        word, following = np.int64(words[np.uint64(at)]), np.int64(words[np.uint64(at + width - 1)])
        out[np.uint64(made)], kept = _attempt(rule, word, following, n, bits)
        at, made = at + width, made + kept
        if len(table) == 1:  # a rejection is a coin toss, on which this must not branch
            used, rows = at if kept else used, made
            continue
        k += kept
        if k == len(table):
            used, rows, k = at, rows + 1, 0
        n, bits, width = table[k, 0], table[k, 1], table[k, 2]
    return used, rows

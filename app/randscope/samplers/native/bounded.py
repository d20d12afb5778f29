"""A whole number below n, by the rule of each system.

NumPy's Generator follows Lemire, ACM Transactions on Modeling and Computer Simulation 29(1), 2019.
"""

from enum import IntEnum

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
def _draw(rule: int, words: Words, table: Array, out: Floats) -> tuple[int, int]:
    used = at = made = rows = k = 0
    while made < len(out):
        n, bits, width = table[k, 0], table[k, 1], table[k, 2]
        if at + width > len(words):
            break
        word = np.int64(words[at])
        if rule == _MULTIPLY:
            low, value = (word * n) & _LOW_HALF, (word * n) >> WORD_BITS
            kept = low >= n or low >= 2**WORD_BITS % n
        elif rule == _REMAINDER:
            top = word >> 1
            value = (top * n) >> (WORD_BITS - 1) if n & (n - 1) == 0 else top % n
            kept = n & (n - 1) == 0 or top - value + n - 1 < 2 ** (WORD_BITS - 1)
        elif rule == _ROUNDING:
            value, kept = np.int64(n * (word * 2.0**-WORD_BITS)), True
        else:
            if rule == _TOP_BITS:
                word >>= WORD_BITS - bits
            elif rule == _CHUNKS:
                word >>= R_CHUNK_BITS
                if width == 2:
                    word = (word << R_CHUNK_BITS) | (np.int64(words[at + 1]) >> R_CHUNK_BITS)
            value = word & ((1 << bits) - 1)
            kept = value < n
        out[made] = value
        at, made, k = at + width, made + kept, k + kept
        if k == len(table):
            used, rows, k = at, rows + 1, 0
    return used, rows

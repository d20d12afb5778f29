"""Streams that can be recovered, each made without Randscope's generators.

They follow the published recurrences, or come from Python and NumPy themselves. Each starts from a
state that no search of seeds could find.
"""

import random
from collections.abc import Callable
from itertools import islice
from typing import NamedTuple

import numpy as np

MINSTD, JAVA = (16807, 0, 2**31 - 1), (0x5DEECE66D, 11, 2**48)


class Recovery(NamedTuple):
    family: str
    values: Callable  # (a random.Random, how many) → a list
    enough: int  # values, for every seed
    within: float = 0  # how far its next few predictions may be out


def lcg(a, c, m, x):
    while True:
        yield (x := (a * x + c) % m)


def unknown_lcg(rng, m, c=None):
    a = 8 * rng.randrange(m // 64, m // 8) + 5
    return lcg(a, rng.randrange(m) | 1 if c is None else c, m, rng.randrange(1, m))


def java_doubles(rng):
    """As java.util.Random's documentation defines nextDouble()."""
    states = lcg(*JAVA, rng.getrandbits(48))
    while True:
        yield ((next(states) >> 22 << 27) + (next(states) >> 21)) / 2**53


def java_integers(rng):
    return (((x >> 16) + 2**31) % 2**32 - 2**31 for x in lcg(*JAVA, rng.getrandbits(48)))


def twister(rng):
    """CPython's own, somewhere in mid-stream."""
    generator = random.Random(rng.getrandbits(128))
    generator.getrandbits(32 * rng.randrange(1, 2000))
    return generator


def xorshift128(rng):
    """Marsaglia, “Xorshift RNGs”, 2003: xor128."""
    x, y, z, w = (rng.getrandbits(32) for _ in range(4))
    while True:
        t = (x ^ (x << 11)) % 2**32
        x, y, z, w = y, z, w, w ^ (w >> 19) ^ t ^ (t >> 8)
        yield w


def additive(rng, short, long, bits):
    x = [rng.getrandbits(bits) for _ in range(long)]
    while True:
        x.append((x[-short] + x[-long]) % 2**bits)
        yield x[-1]


def _first(make, shown=lambda x: x):
    return lambda rng, count: [shown(x) for x in islice(make(rng), count)]


def _calls(call):
    def values(rng, count):
        generator = twister(rng)
        return [call(generator) for _ in range(count)]

    return values


_PRIME = 2**31 - 1

RECOVERIES = {
    "unknown LCG mod 2³², whole integers": Recovery(
        "lcg", _first(lambda rng: unknown_lcg(rng, 2**32)), 16
    ),
    "unknown LCG mod 2⁶⁴, whole integers": Recovery(
        "lcg", _first(lambda rng: unknown_lcg(rng, 2**64)), 16
    ),
    "unknown LCG mod 2³¹ − 1, 6 decimals": Recovery(
        "lcg",
        _first(lambda rng: unknown_lcg(rng, _PRIME, 0), lambda x: round(x / _PRIME, 6)),
        16,
        1e-6,
    ),
    "unknown LCG mod 2⁴⁸, 6 decimals": Recovery(
        "lcg", _first(lambda rng: unknown_lcg(rng, 2**48), lambda x: round(x / 2**48, 6)), 24, 2e-6
    ),
    "unknown LCG mod 2⁶⁴, top 32 bits": Recovery(
        "lcg", _first(lambda rng: unknown_lcg(rng, 2**64), lambda x: x >> 32), 20, 1
    ),
    "unknown LCG mod 2¹²⁸, top 32 bits": Recovery(
        "lcg", _first(lambda rng: unknown_lcg(rng, 2**128), lambda x: x >> 96), 30, 1
    ),
    "minstd, 6 decimals": Recovery(
        "lcg",
        _first(lambda rng: lcg(*MINSTD, rng.randrange(1, _PRIME)), lambda x: round(x / _PRIME, 6)),
        6,
        1e-6,
    ),
    "Java, nextDouble()": Recovery("java", _first(java_doubles), 4),
    "Java, nextDouble(), 6 decimals": Recovery(
        "java", _first(java_doubles, lambda x: round(x, 6)), 6, 1e-6
    ),
    "Java, nextInt()": Recovery("java", _first(java_integers), 4),
    "Twister, words": Recovery("mersenne-twister", _calls(lambda g: g.getrandbits(32)), 625),
    "Twister, doubles": Recovery("mersenne-twister", _calls(lambda g: g.random()), 624),
    "xorshift128, words": Recovery("linear", _first(xorshift128), 260),
    "lagged Fibonacci (24, 55), words": Recovery(
        "lagged-fibonacci", _first(lambda rng: additive(rng, 24, 55, 32)), 70
    ),
    "lagged Fibonacci (273, 607), 6 decimals": Recovery(
        "lagged-fibonacci",
        _first(lambda rng: additive(rng, 273, 607, 63), lambda x: round(x / 2**63, 6)),
        625,
        2e-6,
    ),
}

# What no method should claim: each takes a NumPy generator from a 128-bit seed, and a count.
SOUND = {
    "uniforms": lambda rng, n: rng.random(n),
    "6 decimals": lambda rng, n: rng.random(n).round(6),
    "4 decimals": lambda rng, n: rng.random(n).round(4),
    "2 decimals": lambda rng, n: rng.random(n).round(2),
    "normals": lambda rng, n: rng.normal(size=n).round(4),
    "heights": lambda rng, n: rng.normal(170, 10, n).round(1),
    "words": lambda rng, n: rng.integers(0, 2**32, n),
    "15 bits": lambda rng, n: rng.integers(0, 2**15, n),
    "dice": lambda rng, n: rng.integers(1, 7, n),
    "bits": lambda rng, n: rng.integers(0, 2, n),
}


def sound_set(kind, count, number):
    return SOUND[kind](np.random.default_rng(random.Random(number).getrandbits(128)), count)


def follows(predicted, actual, within):
    """Whether each is that near, on the circle where the stream wraps round."""
    errors = [abs(p - a) for p, a in zip(predicted.tolist(), actual, strict=True)]
    return all(error <= within or (within < 1 and 1 - within <= error < 1) for error in errors)

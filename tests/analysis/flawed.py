"""Generators with known flaws, from their papers' recurrences, as plain Python."""

import numpy as np

MASK_32, MASK_64 = 2**32 - 1, 2**64 - 1


def lagged(count, p, q, combine, bits=32, seed=1):
    """x[n] = combine(x[n − p], x[n − q]) modulo 2^bits, for p < q."""
    x = np.random.default_rng(seed).integers(0, 2**bits, q + count + p, np.uint64)
    for n in range(q, q + count, p):
        x[n : n + p] = combine(x[n - p : n], x[n - q : n - q + p]) & np.uint64(2**bits - 1)
    return x[q : q + count]


def ranmar(count):
    """Marsaglia, Zaman and Tsang (1990), from a random table."""
    sequence = (362436 - 7654321 * np.arange(1, count + 1)) % 16777213
    fibonacci = lagged(count, 33, 97, lambda near, far: far - near, 24).astype(np.int64)
    return (fibonacci - sequence) % 2**24 / 2**24


def xorshift128_plus(count):
    """Vigna (2017)."""
    a, b, words = 0x9E3779B97F4A7C15, 0xD1B54A32D192ED03, []
    for _ in range(count):
        words.append((a + b) & MASK_64)
        a ^= (a << 23) & MASK_64
        a, b = b, a ^ b ^ (a >> 18) ^ (b >> 5)
    return np.array(words, np.uint64)


def xorwow(count):
    """Marsaglia (2003)."""
    x, y, z, w, v, d, words = 123456789, 362436069, 521288629, 88675123, 5783321, 6615241, []
    for _ in range(count):
        t = x ^ (x >> 2)
        x, y, z, w, v = y, z, w, v, (v ^ (v << 4) ^ t ^ (t << 1)) & MASK_32
        d += 362437
        words.append((d + v) & MASK_32)
    return np.array(words, np.uint32)


def hashed_counter(count):
    """A Weyl sequence through MurmurHash3's 32-bit finaliser, which is a bijection."""
    x = np.arange(1, count + 1, dtype=np.uint32) * np.uint32(0x9E3779B9)
    x = (x ^ (x >> 16)) * np.uint32(0x85EBCA6B)
    x = (x ^ (x >> 13)) * np.uint32(0xC2B2AE35)
    return x ^ (x >> 16)

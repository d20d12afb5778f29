"""Faults that people have reported, each made from a seed, beside sound data of every kind.

FAULTY gives the id of the first finding, by the manual's definitions, and words of its sentence.
"""

import numpy as np

NORMAL = {"against": "normal-polar"}


def spliced(x, at, part):
    x[at : at + len(part)] = part
    return x


def moving_average(r, n, lag, weight):
    noise = r.normal(size=n + lag)
    return noise[lag:] + weight * noise[:-lag]


def sticky(r, values, stay):
    """Each value is as the one before with that chance."""
    fresh = np.where(r.random(len(values)) < stay, 0, np.arange(len(values)))
    return values[np.maximum.accumulate(fresh)]


def flips(bits):
    return np.array(["H", "T"])[bits].tolist()


def shuffles(r, count, size):
    return r.permuted(np.tile(np.arange(size), (count, 1)), axis=1)


def swapped(r, count, size, partner):
    decks, every = np.tile(np.arange(size), (count, 1)), np.arange(count)
    for i in range(size):
        j = partner(i)
        decks[every, i], decks[every, j] = decks[every, j], decks[every, i].copy()
    return decks


def by_comparator(r, size):
    deck = []
    for card in range(size):  # insertion sort, with a coin for each comparison
        at = len(deck)
        while at and r.random() < 0.5:
            at -= 1
        deck.insert(at, card)
    return deck


def lottery(r, count, weights=1.0):
    return np.sort(np.argsort(r.exponential(size=(count, 49)) / weights)[:, :6] + 1)


def lcg_states(count):
    states = [12345]
    for _ in range(count):
        states.append((1103515245 * states[-1] + 12345) % 2**31)
    return np.array(states[1:])


def on_sphere(points):
    return points / np.linalg.norm(points, axis=1, keepdims=True)


def by_angles(r, n):
    theta, phi = np.pi * r.random(n), 2 * np.pi * r.random(n)
    return np.c_[np.sin(theta) * np.cos(phi), np.sin(theta) * np.sin(phi), np.cos(theta)]


def beside(first, second):
    return np.c_[first, second]


def xorshift128(count):
    """Marsaglia's xor128, from "Xorshift RNGs" (2003)."""
    x, y, z, w, out = 123456789, 362436069, 521288629, 88675123, []
    for _ in range(count):
        t = (x ^ (x << 11)) & 0xFFFFFFFF
        x, y, z, w = y, z, w, w ^ (w >> 19) ^ t ^ (t >> 8)
        out.append(w)
    return np.array(out, np.uint32)


def words(r, n, bits=32):
    return r.integers(0, 2**bits, n, dtype=f"u{bits // 8}")


# name: (the data, the keywords of randscope.test, the first finding, words of its sentence)
FAULTY = {
    "a NaN": (lambda r: spliced(r.random(500), 77, [np.nan]), {}, "invalid", "Value 78"),
    "uniforms above 1": (lambda r: spliced(r.random(2000), 5, [1.02, 1.5]), {}, "invalid", "1.02"),
    "a die with sevens": (
        lambda r: spliced(r.integers(1, 7, 900), 9, [7, 7]),
        {},
        "invalid",
        "off-by-one",
    ),
    "a negative wait": (
        lambda r: spliced(r.exponential(size=900), 3, [-0.2]),
        {"against": "exponential"},
        "invalid",
        "−0.2",
    ),
    "a card dealt twice": (
        lambda r: spliced(shuffles(r, 500, 10), 40, [[3] * 2 + [0, 1, 2, 4, 5, 6, 7, 8]]),
        {},
        "invalid",
        "twice",
    ),
    "all ones": (lambda r: np.full(5000, 2**32 - 1, np.uint32), {}, "stuck", "All 5,000"),
    "all zero bits": (lambda r: np.zeros(2000, int), {}, "stuck", "All 2,000"),
    "a die that sticks": (
        lambda r: spliced(r.integers(1, 7, 3000), 1000, [4] * 60),
        {},
        "stuck",
        "sticks at 4",
    ),
    "bits that stick": (
        lambda r: spliced(r.integers(0, 2, 20000), 5000, [1] * 200),
        {},
        "stuck",
        "sticks at 1",
    ),
    "bytes that stick twice": (
        lambda r: spliced(spliced(words(r, 9000, 8), 100, [0] * 64), 5000, [0] * 64),
        {},
        "stuck",
        "twice",
    ),
    "a sensor that sticks": (
        lambda r: spliced(r.normal(20, 2, 4000).round(2), 3000, [21.5] * 1000),
        {},
        "stuck",
        "21.5",
    ),
    "seeded by the clock": (
        lambda r: np.repeat(r.random(30), r.integers(80, 120, 30)),
        {},
        "stuck",
        "clock",
    ),
    "each epoch of dice": (lambda r: np.tile(r.integers(1, 7, 500), 6), {}, "period", "every 500"),
    "a lap and a bit": (
        lambda r: np.resize(r.normal(size=4000), 5000),
        {},
        "period",
        "every 4,000",
    ),
    "a short period of bits": (
        lambda r: np.resize(r.integers(0, 2, 127), 4000),
        {},
        "period",
        "every 127",
    ),
    "the same shuffles again": (
        lambda r: np.tile(shuffles(r, 50, 12), (5, 1)),
        {},
        "period",
        "50 shuffles",
    ),
    "forked normals": (
        lambda r: np.repeat(r.normal(size=(50, 32)), 2, axis=0).ravel(),
        {},
        "copies",
        "Every block of 32 values occurs twice",
    ),
    "forked dice": (
        lambda r: np.repeat(r.integers(1, 7, (20, 100)), 4, axis=0).ravel(),
        {},
        "copies",
        "100 values occurs four times",
    ),
    "forked short batches": (
        lambda r: np.repeat(r.random((300, 8)), 8, axis=0).ravel(),
        {},
        "copies",
        "8 values occurs 8 times",
    ),
    "one buffer sent twice": (
        lambda r: spliced(x := words(r, 50000, 8), 30000, x[1000:1512].copy()),
        {},
        "copies",
        "occurs twice",
    ),
    "mirrored columns": (lambda r: beside(u := r.random(500), 1 - u), {}, "columns", "mirror"),
    "equal dice": (
        lambda r: np.c_[d := r.integers(1, 7, 200), r.integers(1, 7, 200), d],
        {},
        "columns",
        "1 and 3 are equal",
    ),
    "correlated columns": (
        lambda r: beside(z := r.normal(size=2000), 0.3 * z + 0.95 * r.normal(size=2000)),
        {},
        "columns",
        "together",
    ),
    "a slow trend": (
        lambda r: r.normal(size=20000) + np.linspace(0, 0.3, 20000),
        {},
        "drift",
        "level rises",
    ),
    "a step": (
        lambda r: r.normal(size=4000) + (np.arange(4000) > 3000),
        NORMAL,
        "drift",
        "changes near value",
    ),
    "a growing spread": (
        lambda r: r.normal(size=5000) * np.linspace(1, 2, 5000),
        {},
        "drift",
        "spread",
    ),
    "bits that drift": (
        lambda r: (r.random(50000) < np.linspace(0.45, 0.55, 50000)).astype(int),
        {},
        "drift",
        "level",
    ),
    "a random walk": (lambda r: r.normal(size=3000).cumsum(), {}, "drift", "level"),
    "sorted": (lambda r: np.sort(r.random(1000)), {}, "drift", "sorted"),
    "a loaded die": (
        lambda r: r.choice(6, 3000, p=[0.15] * 5 + [0.25]) + 1,
        {},
        "frequencies",
        "6 comes up",
    ),
    "sixty loaded dice": (
        lambda r: r.permutation(np.repeat([1, 2, 3, 4, 5, 6], [7, 6, 8, 6, 7, 26])),
        {},
        "frequencies",
        "6 comes up",
    ),
    "a byte modulo 100": (
        lambda r: words(r, 20000, 8).astype(int) % 100,
        {},
        "frequencies",
        "a byte modulo 100",
    ),
    "rand() modulo 20000": (
        lambda r: r.integers(0, 2**15, 50000) % 20000,
        {},
        "frequencies",
        "15-bit number modulo",
    ),
    "a face that never comes": (
        lambda r: r.choice([1, 2, 3, 5, 6], 500),
        {},
        "frequencies",
        "4 never",
    ),
    "a bent coin": (
        lambda r: flips((r.random(1000) < 0.62).astype(int)),
        {},
        "frequencies",
        "of the time",
    ),
    "a loaded tally": (
        lambda r: [[1, 100], [2, 104], [3, 96], [4, 99], [5, 101], [6, 170]],
        {"values": "tally"},
        "frequencies",
        "6 comes up",
    ),
    "a heavy ball": (
        lambda r: lottery(r, 3000, 1 + 0.8 * (np.arange(49) == 12)),
        {},
        "frequencies",
        "13 comes up",
    ),
    "a word that stands in for errors": (
        lambda r: np.where(r.random(9000) < 0.02, 0, words(r, 9000)).astype("u4"),
        {},
        "frequencies",
        "0 comes up",
    ),
    "biased bits": (
        lambda r: (r.random(10**6) < 0.505).astype(int),
        {},
        "bit-bias",
        "of the bits are ones",
    ),
    "one biased bit": (
        lambda r: words(r, 20000) | (r.random(20000) < 0.1).astype("u4") << 13,
        {},
        "bit-bias",
        "Bit 13 is 1 in 5",
    ),
    "a dead bit in bytes": (
        lambda r: words(r, 5000, 8) & ~np.uint8(8),
        {},
        "bit-bias",
        "Bit 3 is always 0",
    ),
    "dead low bits": (
        lambda r: words(r, 200000) & ~np.uint32(255),
        {},
        "bit-bias",
        "Bits 0 to 7 are always 0",
    ),
    "odd words": (lambda r: words(r, 9000) | (r.random(9000) < 0.2), {}, "remainders", "odd"),
    "multiples of 3": (
        lambda r: np.where(r.random(5000) < 0.2, (k := r.integers(0, 10**6, 5000)) // 3 * 3, k),
        {},
        "remainders",
        "multiples of 3",
    ),
    "dice that never repeat": (
        lambda r: r.integers(1, 6, 600).cumsum() % 6 + 1,
        {},
        "runs",
        "never",
    ),
    "sticky bits": (lambda r: sticky(r, r.integers(0, 2, 5000), 0.3), {}, "runs", "too seldom"),
    "very sticky bits": (
        lambda r: sticky(r, r.integers(0, 2, 50000), 0.9),
        {},
        "runs",
        "too seldom",
    ),
    "sticky dice": (
        lambda r: sticky(r, r.integers(1, 7, 3000), 0.2),
        {},
        "runs",
        "equals the one before",
    ),
    "a hundred invented flips": (
        lambda r: flips(r.permutation(np.arange(100) < 73).cumsum() % 2),
        {},
        "runs",
        "too often",
    ),
    "Sattolo": (
        lambda r: swapped(r, 300, 10, lambda i: r.integers(min(i + 1, 9), 10, 300)),
        {},
        "order",
        "Sattolo",
    ),
    "naive decks of 52": (
        lambda r: swapped(r, 3000, 52, lambda i: r.integers(0, 52, 3000)),
        {},
        "order",
        "any position",
    ),
    "naive threes": (
        lambda r: swapped(r, 9000, 3, lambda i: r.integers(0, 3, 9000)),
        {},
        "order",
        "any position",
    ),
    "a random comparator": (
        lambda r: [by_comparator(r, 10) for _ in range(400)],
        {},
        "order",
        "random comparison",
    ),
    "only cut": (
        lambda r: (np.arange(20) + r.integers(0, 20, (15, 1))) % 20,
        {},
        "order",
        "",
    ),
    "clipped normals": (lambda r: r.normal(size=50000).clip(-3, 3), NORMAL, "tails", "clipped"),
    "Student's t for a normal": (
        lambda r: r.standard_t(8, 20000) * 0.94,
        NORMAL,
        "tails",
        "too heavy",
    ),
    "one wild normal": (
        lambda r: spliced(r.normal(size=1000), 5, [9.0]),
        NORMAL,
        "tails",
        "1 value",
    ),
    "an exponential cut short": (
        lambda r: (x := r.exponential(size=50000))[x < 6],
        {"against": "exponential"},
        "tails",
        "upper tail is missing",
    ),
    "a shifted mean": (lambda r: r.normal(0.1, 1, 20000), NORMAL, "shape", "too high"),
    "variance for sd": (
        lambda r: r.normal(0, 4, 2000),
        {"against": "normal-polar:sd=2"},
        "shape",
        "variance",
    ),
    "slightly too wide": (lambda r: r.normal(0, 1.08, 20000), NORMAL, "shape", "too widely"),
    "far from the standard normal": (lambda r: r.normal(100, 15, 500), NORMAL, "shape", "too high"),
    "rate for mean": (
        lambda r: r.exponential(0.25, 2000),
        {"against": "exponential:mean=4"},
        "shape",
        "rate",
    ),
    "Poisson off by one": (
        lambda r: r.poisson(4, 3000) + 1,
        {"against": "poisson:mean=4"},
        "shape",
        "off by one",
    ),
    "warped uniforms": (lambda r: r.random(20000) ** 1.15, {}, "shape", "Too"),
    "half the range": (lambda r: r.random(3000) / 2, {}, "shape", "too large a number"),
    "a gap": (
        lambda r: (u := r.random(20000))[abs(u - 0.41) > 0.01],
        {},
        "shape",
        "no value lies between 0.4 and 0.42",
    ),
    "a word modulo 3×10⁹": (
        lambda r: words(r, 20000).astype(int) % (3 * 10**9),
        {},
        "shape",
        "remainder",
    ),
    "even angles": (lambda r: by_angles(r, 2000), {"against": "sphere"}, "shape", "angles"),
    "every value twice": (lambda r: np.repeat(r.random(2000), 2), {}, "repeats", "twice in a row"),
    "a small pool": (lambda r: r.choice(r.random(30000), 5000), {}, "repeats", "were possible"),
    "few seeds for a deck": (
        lambda r: shuffles(r, 4096, 52)[r.integers(0, 4096, 1000)],
        {},
        "repeats",
        "were possible",
    ),
    "drawn without replacement": (
        lambda r: r.permutation(100000)[:5000],
        {},
        "repeats",
        "without replacement",
    ),
    "smoothed": (lambda r: moving_average(r, 5000, 1, 0.4), {}, "autocorrelation", "lag 1"),
    "an echo": (
        lambda r: moving_average(r, 20000, 300, 0.2),
        NORMAL | {"against": "normal-polar:sd=1.0198"},
        "autocorrelation",
        "lag 300",
    ),
    "antithetic pairs": (
        lambda r: beside(u := r.random(2000), 1 - u).ravel(),
        {},
        "autocorrelation",
        "opposite",
    ),
    "an error code among named normals": (
        lambda r: np.append(r.normal(size=2000), -999),
        NORMAL,
        "tails",
        "1 value lies",
    ),
    "one endless wait": (
        lambda r: np.append(r.exponential(size=2000), 9999),
        {"against": "exponential"},
        "tails",
        "1 value lies",
    ),
    "error codes among readings": (
        lambda r: np.where(r.random(2000) < 0.01, -999, r.normal(20, 2, 2000).round(1)),
        {},
        "repeats",
        "exactly −999, far from",
    ),
    "clipped readings": (
        lambda r: r.normal(size=5000).clip(-1.5, 1.5),
        {},
        "repeats",
        "exactly −1.5 or 1.5",
    ),
    "unnamed directions from a cube": (
        lambda r: on_sphere(r.uniform(-1, 1, (5000, 3))),
        {},
        "shape",
        "crowd",
    ),
    "an unnamed disc with even radii": (
        lambda r: r.random((2000, 1)) * on_sphere(r.normal(size=(2000, 2))),
        {"values": "points"},
        "shape",
        "radius",
    ),
    "bytes modulo 255": (lambda r: r.integers(0, 255, 50_000), {}, "frequencies", "255 never"),
    "dice from an LCG's low bits": (
        lambda r: lcg_states(300) % 6 + 1,
        {},
        "planes",
        "Odd and even",
    ),
    "the first value of each seed": (
        lambda r: (np.arange(10**6, 10**6 + 300) * 214013 + 2531011) >> 16 & 32767,
        {},
        "planes",
        "plus about 3",
    ),
    "antithetic normals": (
        lambda r: beside(z := r.normal(size=500), -z).ravel(),
        NORMAL,
        "autocorrelation",
        "Every second value",
    ),
    "a top card that stays": (
        lambda r: np.column_stack([np.zeros(100, int), 1 + shuffles(r, 100, 9)]),
        {},
        "order",
        "Place 1 always holds item 0",
    ),
    "three rounded values": (lambda r: np.rint(2 * r.random(3000)), {}, "frequencies", "Rounding"),
    "truncation towards zero": (
        lambda r: np.trunc(r.uniform(-5, 5, 2000)),
        {},
        "frequencies",
        "Cutting off",
    ),
    "a NaN cast to an integer": (
        lambda r: np.insert(r.poisson(4, 2000), 50, -(2**63)),
        {},
        "invalid",
        "Value 51 is",
    ),
    "one error code among readings": (
        lambda r: np.insert(r.normal(size=4000), 9, -9999),
        {},
        "invalid",
        "−9,999",
    ),
    "an error code in a stretch, and here and there": (
        lambda r: np.insert(r.normal(size=2000), [100] * 30 + [500, 900], -999),
        {},
        "stuck",
        "−999 from value 101",
    ),
    "two error codes": (
        lambda r: np.insert(r.normal(size=2000), range(0, 600, 100), [-999] * 5 + [-9999]),
        {},
        "repeats",
        "exactly −999,",
    ),
    "people picking 1 to 10": (
        lambda r: 1 + r.choice(10, 5000, p=np.array([3, 7, 10, 10, 10, 12, 10, 28, 8, 2]) / 100),
        {},
        "frequencies",
        "8",
    ),
    "Sattolo on names": (
        lambda r: np.array(["one", "two", "three", "four", "five", "six"])[
            swapped(r, 300, 6, lambda i: r.integers(min(i + 1, 5), 6, 300))
        ].tolist(),
        {},
        "order",
        "Sattolo",
    ),
    "a column one row behind": (
        lambda r: beside((z := r.normal(size=1001))[1:], z[:-1]),
        {},
        "columns",
        "1 row later",
    ),
    "dropouts": (
        lambda r: np.where(np.repeat(r.random(1000) < 0.02, 4), 0, r.normal(size=4000)),
        {},
        "stuck",
        "at 0 in bursts",
    ),
    "hum on a floating pin": (
        lambda r: np.floor(340 + 20 * np.sin(0.31 * np.arange(2000)) + r.normal(0, 3, 2000)),
        {},
        "autocorrelation",
        "cycle of about 20",
    ),
    "normals from four workers, one at a time": (
        lambda r: np.repeat(r.normal(size=500), 4),
        {},
        "runs",
        "four times in a row",
    ),
    "short batches of dice": (
        lambda r: np.repeat(r.integers(1, 7, (100, 1, 8)), 4, 1).ravel(),
        {},
        "copies",
        "block of 8 values occurs four times",
    ),
    "short batches of bits": (
        lambda r: np.repeat(r.integers(0, 2, (100, 1, 16)), 4, 1).ravel(),
        {},
        "copies",
        "block of 16 values occurs four times",
    ),
    "heavy tails at the right variance": (
        lambda r: 0.866 * r.standard_t(8, 20_000),
        NORMAL,
        "tails",
        "too heavy",
    ),
    "xorshift128": (lambda r: xorshift128(2000), {}, "linear", "128 bits"),
}

# name: (n values of sound data, the keywords of randscope.test)
SOUND = {
    "uniforms": (lambda r, n: r.random(n), {}),
    "uniforms to 2 decimals": (lambda r, n: r.random(n).round(2), {}),
    "float16 uniforms": (lambda r, n: r.random(n).astype(np.float16), {}),
    "a table of uniforms": (lambda r, n: r.random((n // 5, 5)).round(6), {}),
    "bits": (lambda r, n: r.integers(0, 2, n), {}),
    "dice": (lambda r, n: r.integers(1, 7, n), {}),
    "1 to 100": (lambda r, n: r.integers(1, 101, n), {}),
    "six-digit codes": (lambda r, n: r.integers(10**5, 10**6, n), {}),
    "multiples of 5": (lambda r, n: 5 * r.integers(0, 200, n), {}),
    "small counts": (lambda r, n: r.poisson(1, n), {}),
    "heads in four flips": (lambda r, n: r.binomial(4, 0.5, n), {}),
    "tries until heads": (lambda r, n: r.geometric(0.5, n), {}),
    "rainfall": (lambda r, n: (r.exponential(size=n) * (r.random(n) < 0.4)).round(2), {}),
    "words of a long list": (
        lambda r, n: [
            "".join(chr(97 + k // 26**i % 26) for i in range(3)) + "x" * (k % 4)
            for k in r.integers(0, 7776, n)
        ],
        {"format": "words"},
    ),
    "first digits": (lambda r, n: np.floor(10 ** r.random(n)), {}),
    "a wave at random times": (
        lambda r, n: np.rint(340 + 20 * np.sin(7 * r.random(n)) + r.normal(0, 3, n)),
        {},
    ),
    "very heavy tails": (lambda r, n: r.pareto(0.5, n) * r.choice([-1, 3], n), {}),
    "bytes": (lambda r, n: words(r, n, 8), {}),
    "32-bit words": (words, {}),
    "64-bit words": (lambda r, n: words(r, n, 64), {}),
    "named normals": (lambda r, n: r.normal(size=n), NORMAL),
    "named float32 normals": (lambda r, n: r.standard_normal(n, np.float32), NORMAL),
    "named bfloat16 normals": (
        lambda r, n: ((r.standard_normal(n, np.float32).view("u4") + 2**15) & 0xFFFF0000).view(
            "f4"
        ),
        NORMAL,
    ),
    "named, rounded waits": (
        lambda r, n: r.exponential(size=n).round(2),
        {"against": "exponential"},
    ),
    "named counts": (lambda r, n: r.poisson(4, n), {"against": "poisson:mean=4"}),
    "fitted heights": (lambda r, n: r.normal(170, 8, n).round(1), {}),
    "fitted counts": (lambda r, n: r.poisson(2, n), {}),
    "samples of no family": (lambda r, n: r.normal(size=n) + 6 * r.integers(0, 2, n), {}),
    "coin flips": (lambda r, n: flips(r.integers(0, 2, n)), {}),
    "points on a sphere": (
        lambda r, n: on_sphere(r.normal(size=(n // 3, 3))).round(7),
        {"against": "sphere"},
    ),
    "shuffles of 10": (lambda r, n: shuffles(r, n // 10, 10), {"values": "draws"}),
    "lottery draws": (lambda r, n: lottery(r, n // 6), {"values": "draws"}),
    "a tally of dice": (
        lambda r, n: beside(range(1, 7), r.multinomial(n, [1 / 6] * 6)),
        {"values": "tally"},
    ),
}

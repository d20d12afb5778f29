"""Prints the verdict and the findings on 2²² values of each generator, or of each sampler.

    python tests/benchmarks/verdicts.py [catalogue] [others] [samplers]

`others` are generators with published flaws that are not in the catalogue, given as bare words.
`samplers` are all made of PCG64's uniforms, but for each language's own methods.
"""

import sys
from contextlib import closing
from pathlib import Path

import numpy as np
from numba import njit

sys.path.insert(0, str(Path(__file__).parents[2] / "app"))
sys.path.insert(0, str(Path(__file__).parents[1]))

import randscope
from analysis.flawed import hashed_counter, lagged, xorshift128_plus, xorwow
from randscope.analysis.examining import MOST_TESTED
from randscope.generators import GENERATORS
from randscope.samplers import SAMPLERS
from randscope.streams.examination import examine
from randscope.streams.sources import Sources
from randscope.streams.subject import Subject
from samplers.named_cases import CASES

U = np.uint64
LOW_HALF = U(2**32 - 1)


@njit
def rotated(x, by):
    return (x << U(by)) | (x >> U(64 - by))


def xorshift64(s):
    """Marsaglia (2003)."""
    s[0] ^= s[0] << U(13)
    s[0] ^= s[0] >> U(7)
    s[0] ^= s[0] << U(17)
    return s[0]


def xorshift64_star(s):
    """Vigna (2016)."""
    s[0] ^= s[0] >> U(12)
    s[0] ^= s[0] << U(25)
    s[0] ^= s[0] >> U(27)
    return s[0] * U(0x2545F4914F6CDD1D)


def xoroshiro128_plus(s):
    """Blackman and Vigna (2021)."""
    result, mixed = s[0] + s[1], s[0] ^ s[1]
    s[0], s[1] = rotated(s[0], 24) ^ mixed ^ (mixed << U(16)), rotated(mixed, 37)
    return result


def xoshiro256_plus(s):
    """Blackman and Vigna (2021)."""
    result, shifted = s[0] + s[3], s[1] << U(17)
    s[2] ^= s[0]
    s[3] ^= s[1]
    s[1] ^= s[2]
    s[0] ^= s[3]
    s[2], s[3] = s[2] ^ shifted, rotated(s[3], 45)
    return result


def lfsr113(s):
    """L'Ecuyer (1999)."""
    taps = (6, 13, 31, 18), (2, 27, 29, 2), (13, 21, 28, 7), (3, 12, 25, 13)
    for i, (q, down, k, up) in enumerate(taps):
        z = s[i] & LOW_HALF
        fresh = (((z << U(q)) ^ z) & LOW_HALF) >> U(down)
        s[i] = ((z >> U(32 - k) << U(32 - k + up)) & LOW_HALF) ^ fresh
    return s[0] ^ s[1] ^ s[2] ^ s[3]


def mmix_top_half(s):
    """Knuth's multiplier."""
    s[0] = s[0] * U(6364136223846793005) + U(1442695040888963407)
    return s[0] >> U(32)


def multiply_with_carry(s):
    """Lag 1, in base 2³²."""
    s[0] = U(4294957665) * (s[0] & LOW_HALF) + (s[0] >> U(32))
    return s[0] & LOW_HALF


def mulberry32(s):
    """Ettinger (2017): a 32-bit counter through a hash that is no bijection."""
    z = s[0] = (s[0] + U(0x6D2B79F5)) & LOW_HALF
    z = ((z ^ (z >> U(15))) * (z | U(1))) & LOW_HALF
    z ^= (z + (z ^ (z >> U(7))) * (z | U(61))) & LOW_HALF
    return z ^ (z >> U(14))


def stepped(step, dtype):
    def make(count):
        compiled = njit(step)

        @njit
        def fill(state, words):
            for i in range(len(words)):
                words[i] = compiled(state)

        words = np.empty(count, dtype)
        fill(np.random.default_rng(1).integers(0, 2**63, 4, U), words)
        return words

    return make


OTHERS = {
    "xorshift64": stepped(xorshift64, U),
    "xorshift64*": stepped(xorshift64_star, U),
    "xorshift128+": xorshift128_plus,
    "xoroshiro128+": stepped(xoroshiro128_plus, U),
    "xoshiro256+": stepped(xoshiro256_plus, U),
    "xorwow": xorwow,
    "LFSR113": stepped(lfsr113, np.uint32),
    "MMIX's top 32 bits": stepped(mmix_top_half, np.uint32),
    "multiply with carry": stepped(multiply_with_carry, np.uint32),
    "mulberry32": stepped(mulberry32, np.uint32),
    "a hashed 32-bit counter": hashed_counter,
    "lagged sums (24, 55)": lambda n: lagged(n, 24, 55, np.add).astype(np.uint32),
    "lagged sums (9,739, 23,209)": lambda n: lagged(n, 9739, 23209, np.add).astype(np.uint32),
    "`go`, to six decimals": lambda n: randscope.stream("go").take(n).round(6),
}
NATIVE = [
    *((g, "normal-native") for g in ("pcg64", "mt19937", "matlab", "r", "python", "java")),
    *(("mt19937", f"normal-native:call={call}") for call in ("cpp", "gsl", "gsl-ziggurat")),
    ("python", "normal-native:call=normalvariate"),
    *(
        (generator, sampler)
        for generator in ("pcg64", "mt19937", "r", "python", "java")
        for sampler in ("integers-native:n=6", "integers-native:n=1e6", "shuffle:method=native")
    ),
]


def report_on(generator, sampler="uniform"):
    with closing(Sources()) as sources:
        return examine(Subject(generator, sampler=sampler), sources)


def catalogue():
    return ((f"`{entry.id}`", report_on(entry.id)) for entry in GENERATORS)


def others():
    return ((name, randscope.test(make(MOST_TESTED))) for name, make in OTHERS.items())


def samplers():
    specs = [entry.id for entry in SAMPLERS if "native" not in entry.id]
    specs += [*CASES, "discrete:method=alias", "shuffle:n=52"]
    for generator, sampler in [*(("pcg64", spec) for spec in dict.fromkeys(specs)), *NATIVE]:
        yield f"`{sampler[:50]}` on `{generator}`", report_on(generator, sampler)


if __name__ == "__main__":
    sys.stdout.reconfigure(encoding="utf-8")
    print("| source | verdict | findings | the first |\n" + "| --- " * 4 + "|")
    for part in (catalogue, others, samplers):
        for name, report in part() if part.__name__ in (sys.argv[1:] or [part.__name__]) else ():
            ids = ", ".join(finding.id for finding in report.findings)
            first = report.findings[0].sentence if report.findings else ""
            print(f"| {name} | {report.verdict} | {ids} | {first} |", flush=True)

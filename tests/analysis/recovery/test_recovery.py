"""Each method, on streams from published recurrences and from Python itself.

A method claims by luck less than once in 10⁶ tries, and every test here is seeded.
"""

import random
from itertools import islice

import numpy as np
import pytest

from analysis.predictable import (
    MINSTD,
    RECOVERIES,
    SOUND,
    additive,
    follows,
    java_integers,
    lcg,
    sound_set,
    twister,
    unknown_lcg,
    xorshift128,
)
from randscope.analysis.recovery.linear import shortest_register
from randscope.core.errors import InputError
from randscope.core.types import no_progress
from randscope.streams.identification import Identification, as_given


def recovered(values):
    """By algebra alone: no seed is searched for."""
    wide = isinstance(values[0], int) and max(values) >= 2**63
    search = Identification(as_given(np.array(values, np.uint64 if wide else None)), seeds=False)
    shares = list(search.steps())
    assert shares == sorted(shares)
    return search


def first(values, count):
    return list(islice(values, count))


@pytest.mark.parametrize("name", RECOVERIES)
def test_each_family_is_recovered_and_predicts_what_it_never_saw(name):
    family, make, enough, within = RECOVERIES[name]
    values = make(random.Random(1), enough + 5)
    search = recovered(values[:enough])
    assert search.hypothesis.family == family
    assert 0 < search.claim.confirmed == enough - search.hypothesis.fitted
    assert follows(search.predict(5), values[enough:], within)


@pytest.mark.parametrize(
    ("a", "c", "m"),
    [(1140671485, 12820163, 2**24), (950706376, 0, 2**31 - 1), (9301, 49297, 233280)],
)
def test_the_constants_of_an_unknown_lcg(a, c, m):
    states = first(lcg(a, c, m, 54321), 14)
    assert recovered(states).hypothesis.parameters == {"a": a % m, "c": c, "m": m}
    printed = recovered([round(x / m, 6) for x in states]).hypothesis.parameters
    assert (printed["a"], printed["m"], printed.get("c", c)) == (a % m, m, c)


def test_the_first_claim_from_few_integers_has_the_right_top_bit():
    for seed in range(30):
        states = first(unknown_lcg(random.Random(seed), 2**32), 11)
        if max(states[:6]) >= 2**31 and (search := recovered(states[:6])).claim:
            assert search.predict(5).tolist() == states[6:]


def test_an_increment_is_not_mistaken_for_a_larger_modulus():
    tops = [x >> 96 for x in first(unknown_lcg(random.Random(36), 2**128), 40)]
    assert recovered(tops[:20]).hypothesis.parameters["m"] == 2**128
    assert recovered(tops).claim.confirmed >= 20


def test_javas_longs_and_floats():
    halves = first(java_integers(random.Random(2)), 12)
    longs = [(high << 32) + low for high, low in zip(halves[::2], halves[1::2], strict=True)]
    assert recovered(longs[:3]).predict(3).tolist() == longs[3:]
    floats = [(word % 2**32 >> 8) / 2**24 for word in halves]
    assert recovered(floats[:7]).predict(5).tolist() == floats[7:]


def test_math_random_across_its_batches():
    # Printed by Node 20.20.2, with no seed: values 60 to 67 of a process, and then 128 and 129.
    shown = [
        0.9915410658063515,
        0.39459471352759756,
        0.7140447116005659,
        0.1794813863191309,
        0.8228098496806,
        0.8903343611186132,
        0.9164590978456271,
        0.01810897040409465,
    ]
    search = recovered(shown)
    assert search.hypothesis.generator == "javascript"
    assert search.predict(62)[-2:].tolist() == [0.5475468743931464, 0.41929488336545107]


def test_glibcs_hidden_bits_come_out_of_its_carries():
    words = [word >> 1 for word in first(additive(random.Random(3), 3, 31, 32), 1400)]
    rough, exact = recovered(words[:50]), recovered(words[:400])
    assert "hide a little" in rough.hypothesis.caveat and rough.hypothesis.generator is None
    assert abs(rough.predict(1)[0] - words[50]) <= 1
    assert exact.hypothesis.generator == "glibc" and exact.predict(1000).tolist() == words[400:]


def test_a_shift_registers_polynomial():
    bits = [1, 0, 0, 1, 1, 0, 1]
    while len(bits) < 40:
        bits.append(bits[-3] ^ bits[-7])
    assert shortest_register(np.array(bits, np.uint8), no_progress) == (7, 1 | 1 << 3 | 1 << 7)


@pytest.mark.parametrize(
    ("make", "fitted"),
    [
        (lambda n: first(xorshift128(random.Random(4)), n), 256),
        (lambda n: [g.getrandbits(32) for g in [twister(random.Random(4))] * n], 624),
    ],
)
def test_values_that_were_only_fitted_make_no_claim(make, fitted):
    assert recovered(make(fitted)).claim is None
    assert recovered(make(fitted + 1)).claim.confirmed == 1


def test_a_claim_must_hold_for_every_value():
    states = first(lcg(*MINSTD, 987654321), 40)
    states[30] += 1
    search = recovered(states)
    assert search.claim is None and "value 31 does not follow" in search.evidence
    with pytest.raises(InputError, match="nothing can be predicted"):
        search.predict(1)


@pytest.mark.parametrize("kind", SOUND)
def test_sound_numbers_draw_no_claim(kind):
    for count in (5, 12, 700):
        assert recovered(sound_set(kind, count, count).tolist()).claim is None

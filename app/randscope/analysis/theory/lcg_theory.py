"""What number theory says about x ← (a·x + c) mod m: its period and its spectral test."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from randscope.analysis.theory.factoring import factorize
from randscope.analysis.theory.lattice import Lattice, Vector, dot
from randscope.core.text import whole

# Hermite's constants, each to the power of its dimension: the best that any lattice can do.
_HERMITE_POWERS = {2: 4 / 3, 3: 2, 4: 4, 5: 8, 6: 64 / 3, 7: 64, 8: 256}


@dataclass(frozen=True)
class LcgTheory:
    """The dictionaries are keyed by dimension, 2 to 8."""

    period: int
    tail: int  # steps from the seed to the first state on the cycle
    longest_period: int  # m, or Carmichael's λ(m) when c = 0
    full_period: bool
    conditions: tuple[str, ...]
    nu_squared: dict[int, int]
    normals: dict[int, Vector]
    spacing: dict[int, float]  # between neighbouring planes, 1/ν
    merit: dict[int, float]  # ν over the largest ν possible for this m


def analyze(a: int, c: int, m: int, x0: int) -> LcgTheory:
    """Exact for 2 ≤ m ≤ 2⁶⁴; a, c and x0 are taken modulo m."""
    a, c, x0 = a % m, c % m, x0 % m
    factors = factorize(m)
    primes = _period_primes(factors)
    carmichael = _carmichael(factors)
    period = _period(a, c, m, x0, m * carmichael, primes)
    if c:
        longest, conditions = m, _hull_dobell(a, c, m, factors)
    else:
        order = _period(a, 0, m, 1, carmichael, primes)
        longest, conditions = carmichael, _multiplicative(a, m, x0, order, period, factors)
    normals = shortest_normals(a, m)
    nu_squared = {dim: dot(normal, normal) for dim, normal in normals.items()}
    return LcgTheory(
        period=period,
        tail=_tail(a, c, m, x0, period),
        longest_period=longest,
        full_period=period == longest,
        conditions=conditions,
        nu_squared=nu_squared,
        normals=normals,
        spacing={dim: value**-0.5 for dim, value in nu_squared.items()},
        merit={dim: merit(value, dim, m) for dim, value in nu_squared.items()},
    )


def merit(nu_squared: Any, dim: int, m: int) -> Any:
    """ν over the largest ν possible for this m; of a number or of an array."""
    return (nu_squared**dim / (_HERMITE_POWERS[dim] * m * m)) ** (0.5 / dim)


def full_period_test(c: int, m: int) -> Callable[[int], bool]:
    """Tells whether a multiplier reaches the longest period that this c and m allow."""
    factors = factorize(m)
    if c % m:
        divisor = math.lcm(*factors, 4 if m % 4 == 0 else 1)  # of a − 1, by Hull and Dobell
        return lambda a: math.gcd(c, m) == 1 and (a - 1) % divisor == 0
    longest = _carmichael(factors)
    shorter = [longest // p for p in _period_primes(factors) if longest % p == 0]
    return lambda a: math.gcd(a, m) == 1 and all(pow(a, order, m) != 1 for order in shorter)


def _period_primes(factors: dict[int, int]) -> set[int]:
    """Every period divides m·λ(m), and λ(m) has no primes but those of m and of each p − 1."""
    return {*factors, *(q for p in factors for q in factorize(p - 1))}


def _jump(a: int, c: int, m: int, x: int, steps: int) -> int:
    while steps:
        if steps & 1:
            x = (a * x + c) % m
        a, c, steps = a * a % m, (a * c + c) % m, steps >> 1
    return x


def _carmichael(factors: dict[int, int]) -> int:
    """λ(m): the largest order of any multiplier."""
    return math.lcm(
        *(2 ** (e - 2) if p == 2 and e > 2 else p ** (e - 1) * (p - 1) for p, e in factors.items())
    )


def _period(a: int, c: int, m: int, x0: int, multiple: int, primes: Iterable[int]) -> int:
    """Strips from a multiple of the period every prime that it can do without."""
    on_cycle = _jump(a, c, m, x0, m.bit_length())  # no tail is longer than m has bits
    period = multiple
    for p in primes:
        while period % p == 0 and _jump(a, c, m, on_cycle, period // p) == on_cycle:
            period //= p
    return period


def _tail(a: int, c: int, m: int, x0: int, period: int) -> int:
    behind, ahead, steps = x0, _jump(a, c, m, x0, period), 0
    while behind != ahead:
        behind, ahead, steps = (a * behind + c) % m, (a * ahead + c) % m, steps + 1
    return steps


def _hull_dobell(a: int, c: int, m: int, factors: dict[int, int]) -> tuple[str, ...]:
    failures = []
    if (shared := math.gcd(c, m)) > 1:
        failures.append(f"c and m must have no common factor, but they share {whole(shared)}.")
    if missing := [whole(p) for p in factors if (a - 1) % p]:
        failures.append(
            "a − 1 must be divisible by every prime factor of m, but it is not divisible by "
            f"{' or '.join(missing)}."
        )
    if m % 4 == 0 and (a - 1) % 4:
        failures.append("a − 1 must be divisible by 4 because m is, but it is not.")
    fours = ", and by 4" if m % 4 == 0 else ""
    return tuple(failures) or (
        "The Hull–Dobell conditions hold: c and m have no common factor, and a − 1 is divisible "
        f"by every prime factor of m{fours}. Every seed has period m.",
    )


def _multiplicative(
    a: int, m: int, x0: int, order: int, period: int, factors: dict[int, int]
) -> tuple[str, ...]:
    longest = _carmichael(factors)
    kind = "primitive root" if longest == m - 1 else "primitive element"
    notes = [f"With c = 0 the longest period for this m is {whole(longest)}."]
    if (shared := math.gcd(a, m)) > 1:
        notes.append(f"a and m share the factor {whole(shared)}, so different states merge.")
    elif order == longest:
        notes.append(f"a is a {kind} of m, so every seed coprime to m reaches it.")
    else:
        notes.append(f"a is not a {kind} of m: its order is only {whole(order)}.")
        if list(factors) == [2] and m >= 16:
            notes.append("When m is a power of two, a mod 8 must be 3 or 5.")
    if x0 == 0:
        notes.append("The seed is 0 modulo m, and 0 stays 0.")
    elif period < order:
        notes.append(
            f"The seed shares the factor {whole(math.gcd(x0, m))} with m, "
            "which shortens the period."
        )
    return tuple(notes)


def shortest_normals(a: int, m: int, highest: int = 8) -> dict[int, Vector]:
    """For each dimension, the shortest h ≠ 0 with h₀ + h₁a + h₂a² + … ≡ 0 mod m."""
    normals: dict[int, Vector] = {}
    basis: list[Vector] = [(m,)]
    for dim in range(2, highest + 1):
        newest = (-pow(a, dim - 1, m), *[0] * (dim - 2), 1)
        lattice = Lattice([*((*vector, 0) for vector in basis), newest])
        basis, normals[dim] = lattice.basis, lattice.shortest()
    return normals

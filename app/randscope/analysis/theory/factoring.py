"""Prime factors of numbers up to 2⁶⁴, in a fraction of a second."""

import itertools
import math
from collections import Counter

# As Miller–Rabin bases, these decide every number below 3×10²³.
_SMALL_PRIMES = (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37)
_STEPS_PER_GCD = 128


def is_prime(n: int) -> bool:
    if n < 2 or any(n % p == 0 for p in _SMALL_PRIMES):
        return n in _SMALL_PRIMES
    twos = ((n - 1) & (1 - n)).bit_length() - 1
    odd = (n - 1) >> twos
    return all(
        pow(base, odd, n) == 1 or any(pow(base, odd << k, n) == n - 1 for k in range(twos))
        for base in _SMALL_PRIMES
    )


def factorize(n: int) -> dict[int, int]:
    """Each prime of `n` with its exponent, smallest first."""
    primes: Counter[int] = Counter()
    pending = [n] if n > 1 else []
    while pending:
        part = pending.pop()
        if is_prime(part):
            primes[part] += 1
        else:
            divisor = _divisor(part)
            pending += [divisor, part // divisor]
    return dict(sorted(primes.items()))


def _divisor(composite: int) -> int:
    for p in _SMALL_PRIMES:
        if composite % p == 0:
            return p
    root = math.isqrt(composite)
    if root * root == composite:
        return root
    attempts = (_pollard_rho(composite, shift) for shift in itertools.count(1))
    return next(divisor for divisor in attempts if divisor != composite)


def _pollard_rho(n: int, shift: int) -> int:
    """A divisor above 1, by Brent's cycle search on x ← x² + shift. It is `n` when unlucky."""
    hare, lap = 2, 1
    while True:
        tortoise = hare
        for done in range(0, lap, _STEPS_PER_GCD):
            restart, product = hare, 1
            for _ in range(min(_STEPS_PER_GCD, lap - done)):
                hare = (hare * hare + shift) % n
                product = product * (hare - tortoise) % n
            if math.gcd(product, n) > 1:
                # The batch may hold every prime at once, so go over it step by step.
                while True:
                    restart = (restart * restart + shift) % n
                    if (divisor := math.gcd(restart - tortoise, n)) > 1:
                        return divisor
        lap *= 2

"""Whole numbers whose remainders by a small number are uneven."""

import numpy as np

from randscope.analysis.checks.counting import binomial_band
from randscope.analysis.checks.results import Cause, Check, Outcome, Running, Stage
from randscope.analysis.checks.trial import Trial
from randscope.analysis.checks.wording import share
from randscope.analysis.chi_square import LEAST_EXPECTED, chi_square
from randscope.analysis.evidence import Chart
from randscope.analysis.goodness_of_fit import binomial_tails, deviance
from randscope.core.types import Array

_LARGEST_MODULUS = 16
_COMMON_MULTIPLE = 720_720  # of all the moduli, so that one pass over the values serves them
_NARROWEST = 13  # in a range narrower than this, the values themselves say it better
# It is a simpler cause than uneven values, so it may explain a little less and still lead.
_SIMPLICITY = 1.1


class _Residues(Running):
    def __init__(self, first: Trial) -> None:
        super().__init__(first)
        self._counts = np.zeros(min(first.reference.size, _COMMON_MULTIPLE), np.int64)

    def add(self, block: Trial) -> None:
        offsets, modulus = block.offsets, np.uint64(_COMMON_MULTIPLE)
        if block.reference.size > _COMMON_MULTIPLE:
            offsets = offsets - offsets // modulus * modulus  # NumPy's % is several times slower
        residues = offsets.view(np.int64).astype(np.intp, copy=False)
        self._counts += np.bincount(residues, minlength=len(self._counts))

    def outcome(self) -> Outcome:
        return _remainders(self.first, self._counts)


def _remainders(trial: Trial, residues: Array) -> Outcome:
    assert trial.reference.bounds
    count, size, low = int(residues.sum()), trial.reference.size, trial.reference.bounds[0]
    moduli = range(2, min(_LARGEST_MODULUS, size // 4, count // (2 * LEAST_EXPECTED)) + 1)
    tried = []
    for modulus in moduli:
        rounds, extra = divmod(size, modulus)
        shares = np.array([(rounds + (r < extra)) / size for r in range(modulus)])
        counts = np.array([residues[r::modulus].sum() for r in range(modulus)])
        counts, shares = np.roll(counts, low % modulus), np.roll(shares, low % modulus)
        p = chi_square(counts, count * shares).p_value
        p = float(binomial_tails(counts[0], count, shares[0])) if modulus == 2 else p
        gain = float(deviance(counts, count * shares).sum())
        # A multiple of the true modulus explains as much, so each class has to earn its place.
        tried.append((gain * (1 - 0.002 * modulus) - 4 * (modulus - 1), p, modulus, counts, shares))
    # Odd and even get half of the false alarms.
    p_value = min(min(2 * p * (1 if m == 2 else len(moduli) - 1) for _, p, m, *_ in tried), 1.0)
    gain, _, modulus, counts, shares = max(tried, key=lambda entry: entry[0])
    expected = count * shares
    worst = int(((counts - expected) / np.sqrt(expected)).argmax())
    what = f"leave remainder {worst} when divided by {modulus}"
    if modulus == 2 or worst == 0:
        what = f"are {('even', 'odd')[worst]}" if modulus == 2 else f"are multiples of {modulus}"
    if modulus == 10 and worst:
        what = f"end in {worst}"
    some = "All" if counts[worst] == count else f"{share(counts[worst] / count)} of"
    due = f"{share(round(shares[worst], 3))} should{' be' * what.startswith('are')}"
    statement = f"{some} the values {what}, where {due}."
    hint = "Scaling and rounding numbers that have too few bits for this range would do this."
    if modulus in (5, 10):
        hint = "People favour some last digits, and so does rounding."
    if counts[worst] == count:
        hint = f"If they are meant to come in steps of {modulus}, divide by it and test again."
    facts = {"modulus": modulus, "remainder": worst, "shares": (counts / count).tolist()}
    meaning = f"Divisors 2 to {moduli[-1]} were tried. {statement}"
    x = np.arange(modulus, dtype=float)
    chart = Chart(
        "bars",
        x,
        counts * 1.0,
        expected,
        binomial_band(count, shares),
        f"remainder when divided by {modulus}",
        "values",
        names=("even", "odd") if modulus == 2 else (),
        marked=(x == worst) & (p_value < 1e-3),
    )
    return Outcome(
        p_value, meaning, chart, Cause(statement, hint, facts, deviance=_SIMPLICITY * gain)
    )


REMAINDERS = Check(
    "remainders",
    "Remainders",
    Stage.DISTRIBUTION,
    _Residues.at_once,
    kinds=("integers",),
    fewest_values=4 * LEAST_EXPECTED,
    applies=lambda trial: trial.reference.size >= _NARROWEST,
    weight=1,
    running=_Residues,
)

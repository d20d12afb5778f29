"""Two queue models, fed with uniforms for arrivals and for service."""

import math
from typing import NamedTuple

import numpy as np

from randscope.core.kernel import kernel
from randscope.core.text import number
from randscope.core.types import Floats

RECENT_CUSTOMERS = 200
_MOST_MARKS = 640
_BATCHES = 10
# Batch means are too skewed for Student's interval until the mean is known to about this share.
_TRUSTED_RELATIVE_ERROR = 0.05
_FEWEST_CUSTOMERS = 1000

DAY_CUSTOMERS = 500
LANES = 4
MEAN_ITEMS = 20
_PAYING_MINUTES, _ITEM_MINUTES = 0.5, 0.1
MEAN_SERVICE_MINUTES = _PAYING_MINUTES + _ITEM_MINUTES * MEAN_ITEMS


class Estimate(NamedTuple):
    mean: float
    margin: float  # half the width of its 95% interval; NaN while there is too little data

    def __str__(self) -> str:
        margin = "" if math.isnan(self.margin) else f" ± {number(self.margin, 2)}"
        return number(self.mean, 3) + margin


def estimate(values: Floats) -> Estimate:
    """The mean of independent values, with Student's interval."""
    from scipy.special import stdtrit

    if len(values) < 2:
        return Estimate(float(values[0]) if len(values) else math.nan, math.nan)
    margin = stdtrit(len(values) - 1, 0.975) * values.std(ddof=1) / math.sqrt(len(values))
    return Estimate(float(values.mean()), float(margin))


def mm1_wait(arrival_rate: float, service_rate: float) -> float:
    """The long-run mean wait before service, λ/(μ(μ − λ)); infinite for an unstable load."""
    if arrival_rate >= service_rate:
        return math.inf
    return arrival_rate / (service_rate * (service_rate - arrival_rate))


def customers_for_interval(arrival_rate: float, service_rate: float) -> float:
    """How long a run must be before the interval for its mean wait can be trusted."""
    load = arrival_rate / service_rate
    if load >= 1:
        return math.inf
    # n times the variance of the mean of n waits, over the squared mean wait (Daley, 1968).
    relative_variance = (2 + 5 * load - 4 * load**2 + load**3) / (load * (1 - load) ** 2)
    return max(relative_variance / _TRUSTED_RELATIVE_ERROR**2, _FEWEST_CUSTOMERS)


class SingleServer:
    """An M/M/1 queue that starts empty."""

    def __init__(self, arrival_rate: float, service_rate: float) -> None:
        self._rates = arrival_rate, service_rate
        self._state = np.zeros(2)  # the next customer's wait, and the total so far
        self.customers = 0
        self.recent = np.empty(0)
        self._spacing, self._totals = 1, np.zeros(1)  # the total wait every `spacing` customers

    def add(self, arrivals: Floats, services: Floats) -> None:
        waits, totals = np.empty(len(arrivals)), np.empty(len(arrivals))
        _lindley(arrivals, services, *self._rates, self._state, waits, totals)
        first_mark = -(self.customers + 1) % self._spacing
        self._totals = np.append(self._totals, totals[first_mark :: self._spacing])
        while len(self._totals) > _MOST_MARKS:
            self._spacing, self._totals = 2 * self._spacing, self._totals[::2]
        self.customers += len(waits)
        self.recent = np.append(self.recent, waits[-RECENT_CUSTOMERS:])[-RECENT_CUSTOMERS:]

    def mean_wait(self) -> Estimate:
        """Successive waits are correlated, so the interval comes from the means of long batches."""
        mean = float(self._state[1]) / self.customers if self.customers else math.nan
        marks = (len(self._totals) - 1) // _BATCHES
        if self.customers < customers_for_interval(*self._rates):
            return Estimate(mean, math.nan)
        return Estimate(
            mean, estimate(np.diff(self._totals[::marks]) / (marks * self._spacing)).margin
        )

    def running_mean(self) -> tuple[Floats, Floats]:
        customers = self._spacing * np.arange(1.0, len(self._totals))
        return customers, self._totals[1:] / customers


@kernel
def _lindley(
    arrivals: Floats,
    services: Floats,
    arrival_rate: float,
    service_rate: float,
    state: Floats,
    waits: Floats,
    totals: Floats,
) -> None:
    wait, total = state[0], state[1]
    for i in range(len(waits)):
        total += wait
        waits[i], totals[i] = wait, total
        service = -math.log1p(-services[i]) / service_rate
        gap = -math.log1p(-arrivals[i]) / arrival_rate
        wait = max(wait + service - gap, 0.0)
    state[0], state[1] = wait, total


@kernel
def grocery_wait(arrivals: Floats, baskets: Floats, load: float, express_items: int) -> float:
    """A day's mean wait in minutes. Each customer joins the lane that will be free first.

    With `express_items` above 0, the first lane serves only baskets of at most that many items.
    """
    free_at = np.zeros(LANES)
    now = total = 0.0
    for i in range(len(arrivals)):
        now -= math.log1p(-arrivals[i]) * MEAN_SERVICE_MINUTES / (load * LANES)
        items = 1 + int(math.log1p(-baskets[i]) / math.log1p(-1 / MEAN_ITEMS))  # geometric
        lane = 1 if 0 < express_items < items else 0
        for other in range(lane + 1, LANES):
            if max(free_at[other], now) < max(free_at[lane], now):
                lane = other
        start = max(now, free_at[lane])
        total += start - now
        free_at[lane] = start + _PAYING_MINUTES + _ITEM_MINUTES * items
    return total / len(arrivals)

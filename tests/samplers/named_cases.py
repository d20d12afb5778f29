"""The named distributions from their least parameters to their greatest, with SciPy's for each."""

import math

import numpy as np
from scipy import stats

import randscope

_WEIGHTS = np.arange(1000) % 7 * 0.99 ** np.arange(1000)

CASES = {
    **{f"gamma:shape={a}": stats.gamma(a) for a in (0.001, 0.1, 0.999, 1, 2.5, 1e3, 1e12)},
    **{f"chi-square:df={df}": stats.chi2(df) for df in (0.002, 1, 2, 30)},
    **{
        f"beta:a={a},b={b}": stats.beta(a, b)
        for a, b in (
            (0.001, 0.002),
            (0.5, 0.5),
            (1, 1),
            (2, 5),
            (0.01, 1e6),
            (1e3, 0.3),
            (1e9, 1e9),
        )
    },
    **{f"student-t:df={df}": stats.t(df) for df in (0.1, 1, 2, 5, 1e12)},
    **{
        f"lognormal:mu={mu},sigma={sigma}": stats.lognorm(sigma, scale=math.exp(mu))
        for mu, sigma in ((0, 1), (50, 1e-8), (-50, 20))
    },
    "cauchy": stats.cauchy(),
    "cauchy:location=1e6,scale=1e20": stats.cauchy(1e6, 1e20),
    **{f"weibull:shape={k},scale=3": stats.weibull_min(k, scale=3) for k in (0.02, 1.5, 1e5)},
    **{f"triangular:mode={mode}": stats.triang(mode) for mode in (0, 0.3, 1)},
    **{f"geometric:p={p}": stats.geom(p) for p in (1e-12, 0.25, 0.99)},
    f"discrete:method=alias,weights={_WEIGHTS.tolist()}": stats.rv_discrete(
        values=(range(1000), _WEIGHTS / _WEIGHTS.sum())
    ),
}


def p_values(spec, count):
    """Of a χ² test on 200 equal shares and finer tails, and of the worst count beyond a quantile.

    The quantiles go out to where ten samples are due. Floats cannot part values below 10⁻³⁰⁰, or
    a beta's within 10⁻¹² of 1, so no edge is put there.
    """
    distribution = CASES[spec]
    samples = np.sort(randscope.stream("mt19937", 1, spec).take(count))
    assert distribution.support()[0] <= samples[0] <= samples[-1] <= distribution.support()[1]
    far = 10.0 ** -np.arange(3, math.log10(count) - 0.5)
    edges = np.unique(distribution.ppf([*far, *np.arange(1, 200) / 200, *(1 - far)]))
    edges = edges[(np.abs(edges) > 1e-300) & (edges < distribution.support()[1] * (1 - 1e-12))]
    below, due = np.searchsorted(samples, edges, side="right"), distribution.cdf(edges)
    body = stats.chisquare(np.diff([0, *below, count]), count * np.diff([0, *due, 1])).pvalue
    sides = stats.binom.cdf(below, count, due), stats.binom.sf(below - 1, count, due)
    outer = (due < 0.02) | (due > 0.98)
    tails = np.min(np.minimum(*sides)[outer], initial=1) * 2 * max(outer.sum(), 1)
    return float(body), min(float(tails), 1.0)

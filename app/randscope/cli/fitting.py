"""The `fit` command."""

from argparse import Namespace

import numpy as np

from randscope.analysis.accumulators.fit import Fit
from randscope.analysis.accumulators.histogram import TABLE_HEADER
from randscope.analysis.fit_words import fit_sentence
from randscope.analysis.reference import Reference
from randscope.cli.opening import note_shortfall, reading, wanted_count
from randscope.cli.output import note, report
from randscope.core.text import number, percent, whole
from randscope.data.atomic import atomic_write
from randscope.data.writers import write_table
from randscope.scenes.scene import DEFAULT_COUNT
from randscope.streams.blocks import blocks
from randscope.streams.references import MOST_FITTED


def fit(arguments: Namespace) -> None:
    count = wanted_count(arguments, DEFAULT_COUNT)
    # A longer run of a pipe is not held in memory, and is judged by its first values.
    with reading(
        arguments, most=count if (count or 0) <= MOST_FITTED else None, named=True
    ) as opened:
        subject, sources, progress = opened
        stream, dataset = sources.open(subject, False, progress), sources.dataset(subject)
        sampler, reference = stream.sampler, sources.reference(subject)
        note(stream.generator.warning)
        invalid = dataset.invalid.values if reference and dataset and dataset.invalid else 0
        fitted = reference.fitted if reference else 0
        result = Fit(sampler.target, sources.opening(subject), fitted, invalid)
        if dataset and dataset.tally is not None:
            for _, histogram in result.histograms.values():
                histogram.add_tally(dataset.tally[:, 0] * 1.0, dataset.tally[:, 1].astype(np.int64))
        else:
            for block in blocks(stream, count, progress):
                result.add(block)
    note(sampler.warning)
    result.retarget(sampler.target)
    marginal, histogram = next(iter(result.histograms.values()))
    note_shortfall(arguments, histogram.total, "sample")
    if arguments.output:
        rows = histogram.table(marginal.distribution.cell_masses(histogram.edges))
        with atomic_write(arguments.output) as file:
            write_table(file, TABLE_HEADER, rows)
    described = reference is None or reference.basis != "none"
    p = result.p_value() if described else None
    means, variances = zip(*map(result.coordinate, range(sampler.target.dimension)), strict=True)
    acceptance = sampler.accepted / sampler.attempts if sampler.attempts else 1.0
    content = {
        "count": histogram.total,
        "p_value": p,
        "mean": means if len(means) > 1 else means[0],
        "variance": variances if len(means) > 1 else variances[0],
        "acceptance": acceptance,
        "predicted_acceptance": sampler.acceptance,
        "marginals": {name: test.p_value for name, test in result.tests().items() if described},
    }
    lines = [_verdict(result, p, reference)]
    if not (reference and reference.labels):
        lines += _moments(result, reference)
    if reference is None:
        lines.append(f"accepted {percent(acceptance)} (theory {percent(sampler.acceptance)})")
    report(arguments, content, *lines)


def _verdict(result: Fit, p: float | None, reference: Reference | None) -> str:
    name, worst = result.worst()
    marginal, histogram = result.histograms[name]
    namer = reference.label if reference else lambda value: whole(round(value))
    sentence = fit_sentence(
        histogram.total,
        p,
        worst,
        reference,
        histogram.excusing_step(marginal.distribution),
        namer if marginal.distribution.discrete else None,
    )
    several = len({marginal.id for marginal, _ in result.histograms.values()}) > 1
    return sentence + (
        f" The worst fit is that of {marginal.label}." if several and p is not None else ""
    )


def _moments(result: Fit, reference: Reference | None) -> list[str]:
    basis, tests, lines = reference.basis if reference else "true", result.tests(), []
    theory = {"true": "true", "fitted": "fitted"}.get(basis, "expected")
    for name, (marginal, histogram) in result.histograms.items():
        if name != marginal.id:
            continue
        mean, variance = number(histogram.mean, 6), number(histogram.variance, 6)
        if basis != "none":
            mean += f" ({theory} {number(marginal.distribution.tidy_mean, 6)})"
            variance += f" ({theory} {number(marginal.distribution.variance, 6)})"
            if test := name in tests and tests[name].chi_square:
                variance += f", χ² = {number(test.statistic)} on {test.freedom} d.f."
        lines.append(f"{marginal.label}: mean {mean}, variance {variance}")
    return lines

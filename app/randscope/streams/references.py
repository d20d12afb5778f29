"""What a sampler means for the user's data, and so what they are held against."""

from collections.abc import Sequence
from dataclasses import replace
from enum import Enum, auto

import numpy as np

from randscope.analysis import reference as references
from randscope.analysis.accumulators.fit import Fit
from randscope.analysis.reference import Reference
from randscope.core.errors import InputError
from randscope.core.messages import Remedy
from randscope.core.text import listed, number, quoted
from randscope.core.types import Floats
from randscope.data.dataset import Dataset
from randscope.data.points import keep_to_an_outline
from randscope.data.scales import Integers, Uniforms
from randscope.distributions.base import Target
from randscope.distributions.mass_table import MassTable
from randscope.distributions.product import product
from randscope.samplers import SAMPLERS, make_sampler
from randscope.streams.subject import sampler_title

NO_SAMPLER = "uniform"
MOST_FITTED = 2**22  # values
_MOST_NAMED = 6  # weights
_THINNING_SEED = 0x7A11_1ED5


class Role(Enum):
    UNIFORMS = auto()  # they stand in for a generator, and are shown as they are
    FEEDING = auto()  # they stand in for a generator, and the sampler makes samples from them
    GIVEN = auto()  # they are outcomes already, shown on their own scale


def role_of(dataset: Dataset, sampler: str) -> Role:
    if sampler == NO_SAMPLER:
        return Role.UNIFORMS if dataset.stands_for_uniforms else Role.GIVEN
    kind, scale, told = dataset.kind, dataset.meaning.scale, dataset.options.values
    if dataset.stands_for_uniforms or told == "integers":
        return Role.FEEDING
    if kind == "points" and told == "auto" and isinstance(scale, Uniforms):
        return Role.FEEDING
    if kind == "integers" and scale.grid >= 256 and scale.grid.bit_count() == 1:
        return Role.FEEDING
    if kind == "integers" and not make_sampler(sampler).target.distribution.discrete:
        raise InputError(
            f"{dataset.name} holds small whole numbers",
            remedies=[
                Remedy("use {} to hold them against the distribution", "values", "samples"),
                Remedy("{} to feed them to the sampler", "values", "integers"),
            ],
        )
    return Role.GIVEN


def reference_for(dataset: Dataset, sampler: str, most: int = MOST_FITTED) -> Reference:
    """For the dataset's own values, judged by the first `most`. Fitting may take a second."""
    meaning, bounds = dataset.meaning, dataset.meaning.bounds
    if sampler != NO_SAMPLER and role_of(dataset, sampler) is Role.GIVEN:
        if not (target := make_sampler(sampler).target).shuffled:
            return _named(dataset, sampler, valid_values(dataset, most))
        if dataset.kind != "draws" or dataset.width != target.dimension:
            as_draws = Remedy("use {} to take each row as one", "values", "draws")
            raise InputError(
                f"{dataset.name} does not hold shuffles of {target.dimension} items",
                remedies=[as_draws] * (dataset.table.origin.width == target.dimension),
            )
    if bounds:
        items = references.equally_likely(*bounds, dataset.labels)
        if dataset.kind == "draws":
            return references.fair_draws(items, dataset.width, meaning.sorted_places)
        return items
    values = valid_values(dataset, most)
    even = isinstance(meaning.scale, Uniforms) and dataset.options.values != "points"
    if even and not (dataset.kind == "points" and keep_to_an_outline(values)):
        return references.even(values)
    return references.fitted(values)


def valid_values(dataset: Dataset, most: int) -> Floats:
    """The first values, or points, that belong. Of a larger tally, a fair sample."""
    if dataset.tally is not None:
        values, counts = dataset.tally[:, 0], dataset.tally[:, 1].astype(np.int64)
        if counts.sum() > most:
            counts = np.random.default_rng(_THINNING_SEED).binomial(counts, most / counts.sum())
        return np.repeat(values, counts).astype(np.float64)
    # Asking a live source for more than it has given would make the result depend on timing.
    width, store = dataset.width, dataset.table.store
    head = store.head(min(most, dataset.judged or most))
    rows = head[: len(head) // width * width].reshape(-1, width)
    good = dataset.meaning.scale.belongs(rows).all(axis=1)
    rows = (rows if good.all() else rows[good]).astype(np.float64, copy=False)
    return rows if width > 1 else rows[:, 0]


def _named(dataset: Dataset, sampler: str, values: Floats) -> Reference:
    target, title = make_sampler(sampler).target, sampler_title(sampler)
    if dataset.kind == "draws":
        raise InputError(
            f"{dataset.name} holds draws, which are held against fair ones and take no sampler",
            remedies=[Remedy("use {} to hold each value against it", "values", "samples")],
        )
    if dataset.labels and not target.distribution.discrete:
        raise InputError(f"{dataset.name} holds symbols, so it needs a discrete distribution")
    if dataset.labels and (weights := SAMPLERS.parse(sampler)[1].get("weights")):
        target, title = _weights_of_symbols(dataset.labels, weights, values) or (target, title)
    if target.dimension == 1 < dataset.width:
        target = product([target.distribution] * dataset.width)
    if target.dimension != dataset.width:
        rows = dataset.table.origin.width == target.dimension
        held = "single numbers" if dataset.width == 1 else f"points of {dataset.width} coordinates"
        raise InputError(
            f"these data are {held}, and that sampler has {target.dimension} dimensions",
            remedies=[Remedy("use {} to take each row as a point", "values", "points")] * rows,
        )
    return replace(references.named(target, title, values), labels=dataset.labels)


def _weights_of_symbols(
    labels: Sequence[str], weights: Sequence[float], values: Floats
) -> tuple[Target, str] | None:
    """Nothing says whose each weight is. Unless sorted order fits, the commonest gets the most."""
    if len(labels) != len(weights):
        return None
    own = np.array(weights)
    in_order = Fit(Target.of(MassTable(own)))
    in_order.add(values)
    if in_order.rejected:
        counts = np.bincount(values.astype(np.intp), minlength=len(own))
        own[np.argsort(counts, kind="stable")] = np.sort(weights)
    pairs = [
        f"{number(weight)} for {quoted(name)}" for name, weight in zip(labels, own, strict=True)
    ]
    named = listed([*pairs[:_MOST_NAMED], *["others"] * (len(pairs) > _MOST_NAMED)])
    matched = ", matched by how often they occur" * in_order.rejected
    return Target.of(MassTable(own)), f"the weights {named}{matched}"


def gives_fractions(dataset: Dataset, reference: Reference) -> bool:
    """Whether the dataset's own stream is already the uniforms behind its values."""
    scale = dataset.meaning.scale
    if isinstance(scale, Integers):
        return dataset.width == 1 and reference.bounds == (scale.low, scale.high)
    return isinstance(scale, Uniforms) and reference.basis == "assumed"

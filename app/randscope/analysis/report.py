"""One answer from all the checks: a verdict, the findings behind it, and the table."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal

from randscope.analysis.checks import CHECKS
from randscope.analysis.checks.results import Check, Outcome, Result, Stage
from randscope.analysis.checks.trial import Trial
from randscope.analysis.diagnosis import DOUBTFUL_ALARMS, Failure, causes, failures
from randscope.analysis.evidence import Evidence
from randscope.analysis.fit_words import no_family
from randscope.analysis.looks import Look, Looks, Outcomes
from randscope.analysis.quasi_random import even_by_design
from randscope.analysis.reference import Reference
from randscope.analysis.significance import FAIL_BELOW, SUSPECT_BELOW, UNUSUAL_BELOW
from randscope.core.text import counted, listed

OF_SAMPLES = "samples-"  # before the id of a check that was made on a sampler's output

_PLAINEST = (
    OF_SAMPLES + "frequencies",
    OF_SAMPLES + "shape",
    "order",
    "frequencies",
    "shape",
    "bit-bias",
    "drift",
)
_SUBTLE = ("planes", "lags", "linear", "battery")
_TOO_FEW, _FEW = 20, 1000


@dataclass(frozen=True, eq=False, repr=False)
class Finding:
    """One thing that is wrong.

    id        what kind of thing: stuck, copies, frequencies, tails and so on
    p_value   the chance that sound data would show as much
    verdict   fail, suspect or doubtful
    sentence  what is wrong in plain words, and perhaps a usual reason
    facts     the sentence's numbers, by name
    """

    id: str
    p_value: float
    verdict: Literal["fail", "suspect", "doubtful"]
    statement: str
    hint: str
    facts: Mapping[str, Any]
    check: str  # the id of its row in the table
    evidence: Evidence | None
    harmless: bool = False

    @property
    def sentence(self) -> str:
        return f"{self.statement} {self.hint}".strip()

    def __repr__(self) -> str:
        return f"{self.id} ({self.verdict}): {self.sentence}"


@dataclass(frozen=True, eq=False)
class Report:
    kind: str
    count: int
    tested: str  # "3,000 values, against 6 equally likely values"
    findings: tuple[Finding, ...]
    symptoms: tuple[Result, ...]  # tests that failed, and are no findings of their own
    tests: tuple[Result, ...]
    remarks: tuple[str, ...] = ()
    order_only: bool = False  # no distribution was named or assumed
    noun: str = "value"  # for what `count` counts
    looks: tuple[Look, ...] = ()  # as the data doubled, where they went on beyond the first block
    provisos: tuple[str, ...] = ()  # sentences without which a pass would mislead

    @property
    def verdict(self) -> Literal["pass", "suspect", "fail"]:
        if any(finding.verdict == "fail" for finding in self.findings):
            return "fail"
        return "suspect" if self.findings else "pass"

    @property
    def too_little(self) -> bool:
        return not self.findings and self.count < _TOO_FEW

    @property
    def headline(self) -> str:
        """The verdict, in the word that fits best."""
        if self.too_little:
            return "too little data"
        doubtful = self.findings and all(f.verdict == "doubtful" for f in self.findings)
        return "doubtful" if doubtful else self.verdict

    @property
    def reason(self) -> str:
        if self.findings:
            return self.findings[0].sentence
        return " ".join([self._nothing_found, *self.provisos])

    @property
    def _nothing_found(self) -> str:
        made = counted(sum(test.p_value is not None for test in self.tests), "test")
        if self.too_little:
            return (
                "Too little data to judge: nothing was found, "
                f"but {self.count} can show very little."
            )
        if self.count < _FEW:
            made = f"the {made} that so few allow"
        if self.order_only:
            return f"Nothing was found in their order by {made}. Their distribution is not judged."
        if self.count < _FEW:
            return f"Nothing was found by {made}; only a gross fault would show."
        return f"Nothing was found by {made}: nothing here speaks against using it for simulation."

    @property
    def first_failure(self) -> tuple[int, Result] | None:
        """How many values it took to reach this verdict, and the test that did."""
        failed = self.verdict == "fail"
        harmless = {finding.check for finding in self.findings if finding.harmless and failed}
        blamed = [t for t in self.ranked_tests if t.verdict != "pass" and t.id not in harmless]
        for values, p_values in self.looks:
            for test in blamed:
                if p_values.get(test.id, 1) < (FAIL_BELOW if failed else SUSPECT_BELOW):
                    return values, test
        return None

    @property
    def first_failure_sentence(self) -> str:
        if not (first := self.first_failure):
            return ""
        verb = "first failed" if self.verdict == "fail" else "was first suspect"
        return f"It {verb} at {counted(first[0], self.noun)}, in the test “{first[1].name}”."

    @property
    def leading_test(self) -> str:
        """The id of the row whose picture comes first: the first finding's, or a plain one."""
        if self.findings:
            return self.findings[0].check
        drawn = [test.id for test in self.tests if test.evidence is not None]
        return next((id for id in _PLAINEST if id in drawn), next(iter(drawn), ""))

    @property
    def ranked_tests(self) -> list[Result]:
        """Findings first, then their symptoms, what passed, and what could not be made."""
        leading = [finding.check for finding in self.findings]

        def rank(test: Result) -> int:
            if test.id in leading:
                return leading.index(test.id) - len(leading)
            return {"pass": 1, "skipped": 2}.get(test.verdict, 0)

        return sorted(self.tests, key=rank)

    def standing(self, test: Result) -> str:
        """Its verdict, or “symptom” if a finding explains its failure."""
        own = (finding.verdict for finding in self.findings if finding.check == test.id)
        return "symptom" if test in self.symptoms else next(own, test.verdict)

    @property
    def symptoms_sentence(self) -> str:
        if not self.symptoms:
            return ""
        names = listed([test.name.lower() for test in self.symptoms])
        verb = "fails" if len(self.symptoms) == 1 else "fail"
        return (
            f"Probably for that reason, {counted(len(self.symptoms), 'other test')} {verb} too: "
            f"{names}."
        )


def conclude(
    trial: Trial, outcomes: Outcomes, samples: Trial | None = None, of_samples: Outcomes = ()
) -> Report:
    """`of_samples` are the outcomes for what a sampler made of the trial's uniforms."""
    outcomes = even_by_design(outcomes) if trial.even_by_design else outcomes
    of_samples = [(_for_samples(check), outcome) for check, outcome in of_samples]
    alarms = DOUBTFUL_ALARMS / (2 if of_samples else 1)
    failed, failed_samples = failures(outcomes, alarms), failures(of_samples, alarms)
    findings = _findings(failed, failed_samples)
    flagged = {failure.check.id for failure in (*failed, *failed_samples)}
    order = [check.id for check in CHECKS]
    in_order = sorted(outcomes, key=lambda pair: order.index(pair[0].id))
    tests = tuple(
        row(check, outcome, check.id in flagged) for check, outcome in (*in_order, *of_samples)
    )
    symptomatic = flagged - {finding.check for finding in findings}
    return Report(
        trial.kind,
        trial.count,
        _what_was_tested(trial, samples),
        tuple(findings),
        symptoms=tuple(test for test in tests if test.id in symptomatic),
        tests=tests,
        remarks=() if findings else _remarks(trial.reference),
        order_only=not trial.reference.binding,
        noun="uniform" if samples else trial.noun,
        provisos=_closest_call(outcomes) if trial.count < _FEW and not findings else (),
    )


def _closest_call(outcomes: Outcomes) -> tuple[str, ...]:
    """Among few values, what anyone can see at a glance may still fall short of a finding."""
    return tuple(
        f"The closest call could still be chance: {_uncapitalised(close.cause.statement)}"
        for close in causes(failures(outcomes, UNUSUAL_BELOW))[:1]
    )


def conclude_looks(looks: Looks, of_sampler: Looks | None) -> Report:
    """On all the values so far."""
    trial, history = replace(looks.first, total=looks.count), list(looks.history)
    if of_sampler:
        samples = replace(of_sampler.first, total=of_sampler.count)
        report = conclude(trial, looks.outcomes, samples, of_sampler.outcomes)
        # Each look at the samples was made beside one at the uniforms, counted from the last.
        for back, look in enumerate(of_sampler.history[::-1][: len(history)], 1):
            p_values = {OF_SAMPLES + id: p for id, p in look.p_values.items()}
            history[-back] = Look(history[-back].values, {**history[-back].p_values, **p_values})
    else:
        report = conclude(trial, looks.outcomes)
    behind = len(looks.left_behind)
    remark = f"Of the tests, {behind} read only the first {looks.first.count:,}."
    tests = tuple(
        replace(test, meaning=f"In the first {looks.first.count:,}: {_uncapitalised(test.meaning)}")
        if any(check.id == test.id for check in looks.left_behind)
        else test
        for test in report.tests
    )
    symptoms = tuple(
        new for old, new in zip(report.tests, tests, strict=True) if old in report.symptoms
    )
    remarks = (*report.remarks, *[remark] * bool(behind))
    return replace(report, tests=tests, symptoms=symptoms, remarks=remarks, looks=tuple(history))


def _uncapitalised(sentence: str) -> str:
    return sentence[:1].lower() + sentence[1:]


def _for_samples(check: Check) -> Check:
    title = f"Samples: {check.title.lower()}"
    return replace(check, id=OF_SAMPLES + check.id, title=title, finding=check.finding or check.id)


def _findings(failed: Sequence[Failure], failed_samples: Sequence[Failure]) -> list[Finding]:
    findings = [_finding(failure) for failure in causes(failed)]
    general = [
        f
        for f in failed
        if f.check.stage is not Stage.DAMAGE and f.p_value < SUSPECT_BELOW and not f.cause.harmless
    ]
    explained = any(
        f.id != "invalid" and f.verdict != "doubtful" and not f.harmless for f in findings
    )
    if general and not explained:
        findings = [f for f in findings if f.verdict != "doubtful"] + [_general_finding(general)]
    # Samples made of uniforms that are grossly wrong say nothing about the sampler.
    if not any(f.verdict == "fail" and f.id not in _SUBTLE for f in findings):
        findings += [_of_sampler(_finding(failure)) for failure in causes(failed_samples)]
    return sorted(findings, key=lambda finding: (finding.harmless, finding.verdict != "fail"))


def _what_was_tested(trial: Trial, samples: Trial | None) -> str:
    uniforms = trial.kind == "uniforms"
    tested = counted(trial.count, "uniform") if uniforms else trial.amount(trial.count)
    if samples:
        return f"{tested}, and {counted(samples.count, 'sample')} made of them"
    if trial.reference.binding and not uniforms:
        return f"{tested}, held against {trial.reference.title}"
    return tested


def _remarks(reference: Reference) -> tuple[str, ...]:
    if reference.binding:
        return ()
    fit = f"They are best fitted as {reference.title}."
    if reference.basis == "none":
        fit = no_family(reference)
    return (f"{fit} Name a distribution to have their shape and tails judged against it.",)


def row(check: Check, outcome: Outcome, flagged: bool = False) -> Result:
    p, verdict = outcome.p_value, "pass"
    if p is None:
        verdict = "skipped"
    elif p < SUSPECT_BELOW or flagged:
        verdict = "fail" if p < FAIL_BELOW else "suspect"
    return Result(check.id, check.title, p, verdict, outcome.meaning, outcome.evidence)  # type: ignore[arg-type]


def _level(p: float) -> Literal["fail", "suspect", "doubtful"]:
    return "fail" if p < FAIL_BELOW else "suspect" if p < SUSPECT_BELOW else "doubtful"


def _finding(failure: Failure) -> Finding:
    check, cause = failure.check, failure.cause
    verdict = "suspect" if cause.harmless else _level(failure.p_value)
    hint = cause.hint
    if verdict == "doubtful":
        hint = f"{hint} It could still be bad luck: more data would tell.".strip()
    evidence = failure.outcome.evidence
    return Finding(
        failure.id,
        failure.p_value,
        verdict,
        cause.statement,
        hint,
        cause.facts,
        check.id,
        evidence,
        cause.harmless,
    )


def _of_sampler(finding: Finding) -> Finding:
    statement = _uncapitalised(finding.statement)
    return replace(finding, statement=f"In the sampler's output, {statement}")


def _general_finding(failed: Sequence[Failure]) -> Finding:
    worst = min(failed, key=lambda failure: failure.p_value)
    verdict, name = _level(worst.p_value), worst.check.title.lower()
    statement = (
        f"It fails the {name} test: {worst.check.consequence or worst.outcome.meaning.lower()}."
    )
    hint = "No plainer cause was found."
    if verdict != "fail":
        statement = f"It comes close to failing the {name} test."
        hint = "Test other values from the same source, to tell a flaw from bad luck."
    facts = {"tests": [failure.check.id for failure in failed]}
    return Finding(
        "battery",
        worst.p_value,
        verdict,
        statement,
        hint,
        facts,
        worst.check.id,
        worst.outcome.evidence,
    )

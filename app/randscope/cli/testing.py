"""The `test` command."""

from argparse import Namespace
from pathlib import Path

from randscope.analysis.examining import MOST_TESTED
from randscope.analysis.report import Report
from randscope.cli.opening import reading, warnings_of
from randscope.cli.options import count_from
from randscope.cli.output import note, report
from randscope.core.errors import InputError
from randscope.core.system import library_problem
from randscope.core.text import p_value
from randscope.data.atomic import atomic_write
from randscope.data.writers import write_table
from randscope.engine.report_page import report_document
from randscope.streams.examination import examine

_TEST_KEYS = ("id", "name", "p_value", "verdict", "meaning")
_FINDING_KEYS = ("id", "p_value", "verdict", "sentence", "facts")


def test(arguments: Namespace) -> int:
    as_page = Path(arguments.output or "").suffix.lower() in (".html", ".htm")
    if as_page and (problem := library_problem(window=False)):
        raise InputError(problem)
    asked = count_from(arguments) or MOST_TESTED
    with reading(arguments, most=min(asked, MOST_TESTED), named=True) as (
        subject,
        sources,
        progress,
    ):
        dataset = sources.dataset(subject)
        if dataset is None:
            note(sources.open(subject).generator.warning)
        result = examine(subject, sources, progress, asked)
        warnings = warnings_of(dataset)
    if asked > MOST_TESTED and not dataset:
        note(f"a report takes at most {MOST_TESTED:,} values")
    rows = [[getattr(test, key) for key in _TEST_KEYS] for test in result.tests]
    if as_page:
        from randscope.gui.export import painter_without_window

        about = [dataset.description, *warnings] if dataset else []
        page = report_document(result, subject.title, about, painter_without_window())
        with atomic_write(arguments.output) as file:
            file.write(page.encode(errors="replace"))
    elif arguments.output:
        with atomic_write(arguments.output) as file:
            write_table(file, _TEST_KEYS, rows)
    content = {
        "verdict": result.verdict,
        "reason": result.reason,
        "kind": result.kind,
        "values": result.count,
        "too_little_data": result.too_little,
        "findings": [{key: getattr(f, key) for key in _FINDING_KEYS} for f in result.findings],
        "tests": [dict(zip(_TEST_KEYS, row, strict=True)) for row in rows],
        "warnings": [*warnings, *result.remarks],
    }
    report(arguments, content, *_lines(result))
    return int(arguments.strict and result.verdict != "pass")


def _lines(result: Report) -> list[str]:
    lines = [f"Verdict: {result.headline}. {result.reason}"]
    lines += [
        f"Also ({f.verdict}, {p_value(f.p_value)}): {f.sentence}" for f in result.findings[1:]
    ]
    lines += [result.symptoms_sentence, f"Tested: {result.tested}.", *result.remarks, " "]
    for test in result.ranked_tests:
        p = "" if test.p_value is None else format(test.p_value, ".2g")
        lines.append(f"{test.name:24} {p:>9}  {result.standing(test):8} {test.meaning}")
    return lines

"""The `test` command."""

import sys
from argparse import Namespace
from pathlib import Path

from randscope.analysis.examining import MOST_TESTED
from randscope.analysis.report import Report
from randscope.cli.opening import note_shortfall, reading, wanted_count, warnings_of
from randscope.cli.output import note, report
from randscope.core.errors import InputError
from randscope.core.system import library_problem
from randscope.core.text import p_value
from randscope.data.atomic import atomic_write
from randscope.data.writers import write_table
from randscope.engine.report_page import report_document
from randscope.scenes.scene import MOST_COUNT
from randscope.streams.examination import examine

_TEST_KEYS = ("id", "name", "p_value", "verdict", "meaning")
_FINDING_KEYS = ("id", "p_value", "verdict", "sentence", "facts")


def test(arguments: Namespace) -> int:
    as_page = Path(arguments.output or "").suffix.lower() in (".html", ".htm")
    if as_page and (problem := library_problem(window=False)):
        raise InputError(problem)
    asked = wanted_count(arguments, MOST_TESTED) or MOST_COUNT
    # A live source is gathered in memory only if every check can read all of it.
    most = asked if asked <= MOST_TESTED else None
    with reading(arguments, most=most, named=True) as (subject, sources, progress):
        dataset = sources.dataset(subject)
        if dataset is None:
            note(sources.open(subject).generator.warning)
        result = examine(subject, sources, progress, asked, on_look=_show_look)
        warnings = warnings_of(dataset)
    note_shortfall(arguments, result.count, result.noun)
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
        "first_failed_at": first[0] if (first := result.first_failure) else None,
        "too_little_data": result.too_little,
        "findings": [{key: getattr(f, key) for key in _FINDING_KEYS} for f in result.findings],
        "tests": [dict(zip(_TEST_KEYS, row, strict=True)) for row in rows],
        "warnings": [*warnings, *result.remarks],
    }
    report(arguments, content, *_lines(result))
    return int(arguments.strict and result.verdict != "pass")


def _show_look(so_far: Report) -> None:
    """On a terminal, over the progress bar."""
    if so_far.looks and sys.stderr is not None and sys.stderr.isatty():
        found = ", ".join(finding.id for finding in so_far.findings)
        line = f"{so_far.count:>17,} {so_far.noun}s: {so_far.headline}" + f" ({found})" * bool(
            found
        )
        print(f"\r{line:40}", file=sys.stderr)


def _lines(result: Report) -> list[str]:
    lines = [f"Verdict: {result.headline}. {result.reason}"]
    lines += [
        f"Also ({f.verdict}, {p_value(f.p_value)}): {f.sentence}" for f in result.findings[1:]
    ]
    lines += [result.symptoms_sentence, f"Tested: {result.tested}."]
    lines += [result.first_failure_sentence, *result.remarks, " "]
    for test in result.ranked_tests:
        p = "" if test.p_value is None else format(test.p_value, ".2g")
        lines.append(f"{test.name:24} {p:>9}  {result.standing(test):8} {test.meaning}")
    return lines

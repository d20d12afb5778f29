"""A report as one web page that needs no other file. All of the user's text is escaped."""

import base64
from collections.abc import Callable, Sequence
from html import escape

from randscope.analysis.evidence import Evidence
from randscope.analysis.report import Finding, Report
from randscope.core.text import bare_p_value, p_value
from randscope.figure.layout import Page, Rect
from randscope.figure.marks import Figure
from randscope.views.evidence import evidence_panels
from randscope.views.evidence.growth import growth_panel

# Paints a figure that was laid out for that page, as a PNG.
Painter = Callable[[Figure, Page], bytes]

_PAGE = Page(860, 420, 1.5, 14)
_WHOLE = Rect(0, 0, _PAGE.width, _PAGE.height)
_STYLE = """
.randscope { max-width: 860px; margin: auto; padding: 1em; background: #fff; color: #161b22;
  font: 16px/1.45 system-ui, sans-serif; overflow-wrap: anywhere; text-align: left; }
.randscope h1 { font-size: 1.7em; margin: 0 0 .2em; }
.randscope h2 { font-size: 1.25em; margin: 1.4em 0 .2em; }
.randscope p { margin: .3em 0; }
.randscope img { width: 100%; height: auto; }
.randscope table { border-collapse: collapse; font-size: .85em; width: 100%; }
.randscope td, .randscope th { border-bottom: 1px solid #e6e9ee; padding: .25em .5em;
  text-align: left; vertical-align: top; background: #fff; color: inherit; }
.randscope td:not(:last-child) { white-space: nowrap; }
.randscope .muted, .randscope .skipped, .randscope .symptom, .randscope .too { color: #5d6673; }
.randscope .pass { color: #00845f; }
.randscope .fail { color: #c43d00; }
.randscope .suspect, .randscope .doubtful { color: #a35e00; }
"""


def report_document(report: Report, title: str, about: Sequence[str], paint: Painter | None) -> str:
    return (
        '<!DOCTYPE html>\n<html lang="en">\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>Randscope: {escape(title)}</title>\n"
        f"{report_html(report, title, about, paint)}\n</html>\n"
    )


def report_html(report: Report, title: str, about: Sequence[str], paint: Painter | None) -> str:
    """`about` says what was read and assumed. Without `paint` there are no pictures."""
    parts = [
        f"<h1>{escape(title)}: {_verdict(report.headline)}</h1>",
        *(
            _paragraph(line, "muted")
            for line in (
                f"Tested: {report.tested}.",
                report.first_failure_sentence,
                *about,
                *report.remarks,
            )
        ),
    ]
    for finding in report.findings:
        parts += _finding(finding, paint)
    if not report.findings:
        parts.append(f"<h2>{escape(report.reason)}</h2>")
        leading = next((test for test in report.tests if test.id == report.leading_test), None)
        parts += [_picture(leading.evidence, leading.meaning, paint)] if leading else []
    if report.looks and paint:
        figure = Figure([growth_panel(report, _PAGE, _WHOLE)])
        parts += ["<h2>As the data grew</h2>", _image(figure, "Each test's evidence", paint)]
    parts += ["<h2>All the tests</h2>", _paragraph(report.symptoms_sentence), _table(report)]
    body = "\n".join(filter(None, parts))
    return f'<div class="randscope">\n<style>{_STYLE}</style>\n{body}\n</div>'


def _finding(finding: Finding, paint: Painter | None) -> list[str]:
    chance = escape(p_value(finding.p_value))
    return [
        f"<h2>{escape(finding.statement)}</h2>",
        _paragraph(finding.hint),
        f'<p class="muted">{finding.id}: {_verdict(finding.verdict)}, {chance}</p>',
        _picture(finding.evidence, finding.statement, paint),
    ]


def _paragraph(text: str, role: str = "plain") -> str:
    return f'<p class="{role}">{escape(text)}</p>' if text else ""


def _verdict(word: str) -> str:
    return f'<b class="{word.split()[0]}">{word}</b>'


def _picture(evidence: Evidence | None, description: str, paint: Painter | None) -> str:
    if evidence is None or paint is None:
        return ""
    return _image(Figure(evidence_panels(evidence, _PAGE, _WHOLE)), description, paint)


def _image(figure: Figure, description: str, paint: Painter) -> str:
    data = base64.b64encode(paint(figure, _PAGE)).decode()
    return f'<img alt="{escape(description)}" src="data:image/png;base64,{data}">'


def _table(report: Report) -> str:
    rows = ["<tr><th>test</th><th>p-value</th><th>verdict</th><th>what it found</th></tr>"]
    for test in report.ranked_tests:
        p = "" if test.p_value is None else escape(bare_p_value(test.p_value))
        cells = escape(test.name), p, _verdict(report.standing(test)), escape(test.meaning)
        rows.append("<tr>" + "".join(f"<td>{cell}</td>" for cell in cells) + "</tr>")
    return "<table>\n" + "\n".join(rows) + "\n</table>"

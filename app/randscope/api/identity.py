"""What identify() returns."""

from dataclasses import replace
from html import escape

from randscope.api.inputs import COUNT, worded_for_python
from randscope.core.types import Array
from randscope.streams.identification import NEXT
from randscope.streams.identification.answer import TRIED_HEADER, Answer
from randscope.streams.identification.reading import Shown, identify
from randscope.streams.sources import Sources
from randscope.streams.subject import Subject

_HOW_MANY = replace(NEXT, name="n")
_CELL = 'style="text-align: left; padding: .2em .8em .2em 0"'


class Identity:
    """What randscope.identify() recovered.

    family      "lcg", "java", "mersenne-twister", "linear", "lagged-fibonacci", or "catalogue" for
                another generator that was found by its seed; None if nothing was recovered
    generator   its id in the catalogue, or None
    seed        the seed from which it gives these very numbers, or None
    parameters  its constants: for an LCG a and m, and c where it is known
    confirmed   how many values it predicted that it was not fitted to
    sentence    all of that, in words
    warnings    sentences on all that was assumed, and on what limits the predictions
    predict(n)  the n values that follow yours
    """

    def __init__(self, subject: Subject, sources: Sources, count: int | None) -> None:
        dataset = sources.dataset(subject)
        assert dataset
        shown = Shown(subject, sources)
        self._identification = identify(shown, COUNT.parse(count))
        self._answer = answer = Answer(self._identification, shown.labels)
        self.family, self.generator, self.seed = answer.family, answer.generator, answer.seed
        self.parameters, self.confirmed = answer.parameters, answer.confirmed
        self.sentence, self.warnings = answer.sentence, [*dataset.warnings, *answer.caveats]

    def predict(self, n: int = 1) -> Array:
        """An array of the n values that follow yours, on their scale; the same at every call.

        Raises InputError if nothing was recovered, or n is not from 0 to 1,000,000.
        """
        with worded_for_python():
            return self._answer.predict(_HOW_MANY.parse(n))

    def __repr__(self) -> str:
        return "\n".join(filter(None, self._answer.lines(NEXT.default)))

    def _repr_html_(self) -> str:
        identification, found = self._identification, self._identification.hypothesis
        words = [found.detail, identification.evidence, found.caveat] if found else []
        parts = [f"<h3>{escape(identification.statement)}</h3>"]
        parts += [f"<p>{escape(line)}</p>" for line in words or [identification.evidence] if line]
        if found:
            coming = (f"<code>{escape(text)}</code>" for text in self._answer.written(NEXT.default))
            parts.append(f"<p><b>Next:</b> {' '.join(coming)}</p>")
        else:
            rows = [("th", TRIED_HEADER), *(("td", row) for row in identification.attempts)]
            cells = ("".join(f"<{t} {_CELL}>{escape(c)}</{t}>" for c in row) for t, row in rows)
            parts.append("<table>" + "".join(f"<tr>{row}</tr>" for row in cells) + "</table>")
        return "<div>\n" + "\n".join(parts) + "\n</div>"

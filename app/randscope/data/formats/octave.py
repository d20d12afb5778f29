"""What Octave's `save` writes: each variable as text, below comments that name it."""

import re
from dataclasses import replace

from randscope.core.errors import InputError
from randscope.core.text import quoted
from randscope.core.types import Progress
from randscope.data.formats.file import File, SpooledFile
from randscope.data.formats.format import (
    Reader,
    Unpacked,
    check_unpacked_size,
    starts_with,
)
from randscope.data.formats.plain_text import first_lines
from randscope.data.options import Options
from randscope.data.parts import left_out, main_parts, named_part, offered, several_parts

_NAME = re.compile(rb"^# name: (\S+)", re.M)
_SIZES = re.compile(rb"^# ndims: .*\n.*", re.M)  # the line below it is the array's shape


def _variable(file: File, options: Options, progress: Progress) -> Unpacked:
    check_unpacked_size(file.size, "save one variable with -ascii")
    with file.open() as stream:
        content = stream.read()
    starts = list(_NAME.finditer(content))
    if not starts:
        raise InputError("it holds no variable of Octave's")
    ends = [*(start.start() for start in starts[1:]), len(content)]
    spans = {s[1].decode("latin-1"): (s.start(), end) for s, end in zip(starts, ends, strict=True)}
    names, others = list(spans), []
    if options.sheet:
        name = names[named_part(options.sheet, names, "variable")]
    else:
        name, *rivals = main_parts({name: end - start for name, (start, end) in spans.items()})
        if rivals:
            raise several_parts([name, *rivals], "variable")
        others = [other for other in names if other != name]
    start, end = spans[name]
    # Blank lines stand in for the rest, so that a message names the right line.
    text = b"\n" * content.count(b"\n", 0, start) + _SIZES.sub(b"\n", content[start:end])
    return Unpacked(
        SpooledFile("", text),
        replace(options, format="text", sheet=""),
        f"from Octave's variable {quoted(name)}",
        left_out(others, "variable"),
        offered(others, "variable"),
    )


READERS = {"octave": Reader(_variable, starts_with(b"# Created by Octave"), first_lines)}

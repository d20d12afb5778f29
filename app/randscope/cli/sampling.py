"""The `sample` command."""

import sys
from argparse import Namespace
from contextlib import nullcontext
from pathlib import Path

from randscope.cli.opening import note_shortfall, reading, wanted_count
from randscope.cli.output import note, report
from randscope.core.errors import InputError
from randscope.data.atomic import atomic_write
from randscope.data.writers import write_samples
from randscope.streams.blocks import (
    format_for,
    raw_blocks,
    sample_blocks,
    sample_columns,
)

_DEFAULT_SAMPLES = 10
_NOT_WRITTEN = (".xlsx", ".xls", ".ods", ".mat", ".npz", ".json", ".h5", ".bin", ".f32", ".f64")


def sample(arguments: Namespace) -> None:
    format = arguments.format or format_for(arguments.output or "")
    if not arguments.format and Path(arguments.output or "").suffix.lower() in _NOT_WRITTEN:
        raise InputError(
            f"samples are written as text, .csv, .npy or .u32, not {Path(arguments.output).suffix}"
        )
    if arguments.raw and arguments.sampler not in (None, "uniform"):
        raise InputError("--raw gives the generator's integers, so it takes no sampler")
    count = wanted_count(arguments, _DEFAULT_SAMPLES)
    if arguments.count is None and (arguments.input or format == "u32"):
        count = None
        if arguments.output and not arguments.input and not Path(arguments.output).is_fifo():
            raise InputError("give -n to write u32 to a file, which would otherwise fill the disk")
    on_screen = not arguments.output and sys.stdout.isatty()
    if on_screen and format in ("u32", "npy"):
        raise InputError(f"{format} is binary: pipe it to a program, or give -o FILE")
    with reading(arguments, not on_screen and count is not None) as (subject, sources, progress):
        stream = sources.open_for_export(subject, progress)
        note(stream.generator.warning)
        parts = sample_blocks(stream, count, progress)
        if arguments.raw:
            parts = raw_blocks(stream.generator, count, progress)
            if format == "u32":
                if stream.generator.raw_range > 2**32:
                    raise InputError("this generator's integers do not fit u32; leave out --raw")
                parts = (block / 2**32 for block in parts)
        if arguments.json and not arguments.output:
            values = [value for block in parts for value in block.tolist()]
            note(stream.sampler.warning)
            report(arguments, {"count": len(values), "samples": values})
            return
        with (
            atomic_write(arguments.output)
            if arguments.output
            else nullcontext(sys.stdout.buffer) as file
        ):
            written = write_samples(file, parts, format, sample_columns(stream))
    note(stream.sampler.warning)
    note_shortfall(arguments, written, "sample")
    if arguments.json:
        report(arguments, {"count": written, "output": arguments.output})

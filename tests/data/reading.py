"""What the tests of the readers share: writing values out, and following advice."""

import io
import tempfile
import zipfile
from pathlib import Path

import numpy as np
import pytest

from randscope.core.errors import InputError
from randscope.data.kinds import settle
from randscope.data.objects import table_of
from randscope.data.parameters import checked_options
from randscope.data.sources import open_file


def opened(content, name="data.txt", **options):
    """The dataset of a small file, which is held in memory."""
    # A large raw file stays open, and Windows will not delete it.
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        path = Path(folder, name)
        path.write_bytes(content.encode(errors="replace") if isinstance(content, str) else content)
        return open_file(path, options)


def values(content, name="data.txt", **options):
    return opened(content, name, **options).values.tolist()


def refusal(content, name="data.txt", **options):
    """The error in opening a file, or in asking for its stream."""
    with pytest.raises(InputError) as caught:
        opened(content, name, **options).reader()
    assert "\n" not in str(caught.value)
    return caught.value


def advice(messages, option):
    """The first concrete advice about an option, as keywords."""
    remedies = [remedy for message in messages for remedy in message.remedies]
    return next({r.option: r.value} for r in remedies if r.option == option and r.value)


def said(dataset):
    return " ".join([dataset.description, *dataset.warnings])


def check(dataset, kind, expected):
    assert dataset.kind == kind, said(dataset)
    assert dataset.values.tolist() == np.asarray(expected).tolist(), said(dataset)


def each(template, items, header=""):
    """A line for each item. In the template, {n} counts from 1 and {t} is a time of day."""
    return header + "".join(
        template.format(n=n, x=x, t=f"12:{n // 60 % 60:02}:{n % 60:02}.{n * 37 % 1000:03}") + "\n"
        for n, x in enumerate(np.asarray(items).tolist(), 1)
    )


def joined(items, between=""):
    return between.join(map(str, items))


def chunks(items, size):
    return [items[at : at + size] for at in range(0, len(items), size)]


def wrapped(text, width, template="{x}"):
    return each(template, chunks(text, width))


def table(rows, header="", between=","):
    return header + "".join(joined(row, between) + "\n" for row in rows)


def saved(write):
    write(buffer := io.BytesIO())
    return buffer.getvalue()


def zipped(members):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def in_python(source, count=1000, **options):
    checked = checked_options(options)
    return settle("data", table_of(source, checked, count), checked)

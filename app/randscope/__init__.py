"""Randscope, an oscilloscope for random numbers.

    read(data)        what your numbers are taken to be
    test(data)        what is wrong with them, if anything
    identify(data)    which generator made them, and what comes next
    plot(data, view)  a picture of them
    show(data)        the window, opened on them
    stream(name)      the samples of a built-in generator

These, what help() lists of their results, and InputError are the public surface.
"""

from randscope.api import identify, plot, read, show, stream, test
from randscope.core.errors import InputError
from randscope.core.version import __version__ as __version__

__all__ = ["InputError", "identify", "plot", "read", "show", "stream", "test"]

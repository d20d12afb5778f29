"""Watches the types that kernels are called with, to hold them against resources/kernels.txt."""

import numpy as np

from randscope.core.kernel import Kernel
from randscope.core.signatures import listed_signatures, signature_of


class KernelCalls:
    def __init__(self):
        self.listed, self.seen = set(listed_signatures()), set()
        self._reported = set()

    def watch(self):
        call, known = Kernel.__call__, set()

        def watched(kernel, *arguments):
            key = (kernel, *map(quick_type, arguments))
            if key not in known and kernel.name.startswith("randscope."):
                known.add(key)
                self.seen.add(signature_of(kernel, arguments))
            return call(kernel, *arguments)

        Kernel.__call__ = watched
        return self

    def newly_unlisted(self):
        unlisted = self.seen - self.listed - self._reported
        self._reported |= unlisted
        return sorted(unlisted)


def quick_type(value):
    if isinstance(value, np.ndarray):
        return value.dtype, value.ndim, value.flags.num
    return tuple(map(quick_type, value)) if isinstance(value, tuple) else type(value)

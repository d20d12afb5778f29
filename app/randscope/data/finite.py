"""Makes a feed of values whose number is known."""

from collections.abc import Callable, Iterable, Iterator

from randscope.core.errors import InputError
from randscope.core.types import Array, Progress
from randscope.data.block import Block, numbered
from randscope.data.feed import Feed, Origin
from randscope.data.options import Options
from randscope.data.scales import Scale
from randscope.data.stores import PIECE, Store
from randscope.data.survey import Survey, interpret

# A larger file is judged by this many pieces from all through it, and checked as it is read.
SURVEYED_PIECES = 32


def finite_feed(
    name: str,
    store: Store,
    origin: Origin,
    options: Options,
    progress: Progress,
    read_again: Callable[[], Iterable[Block]] | None = None,
) -> Feed:
    """`read_again` gives the values with their lines. With it, every value is checked now."""
    length = store.length
    if not length:
        raise InputError("there are no numbers in it")
    stride = PIECE if read_again else max(PIECE, length // SURVEYED_PIECES)

    def pieces() -> Iterator[Block]:
        for start in range(0, length, stride):
            end = min(start + PIECE, length)
            while start < end:
                progress(1.0)
                values = store.read(start, end - start)
                yield numbered(values, start)
                start += len(values)

    interpretation = interpret(Survey(piece.values for piece in pieces()), options, origin.bits)
    if complaint := _first_complaint(interpretation.scale, pieces()):
        raise (read_again and _first_complaint(interpretation.scale, read_again())) or complaint
    return Feed(name, _Checked(name, store, interpretation.scale), interpretation, origin)


def _first_complaint(scale: Scale, blocks: Iterable[Block]) -> InputError | None:
    return next(filter(None, (scale.accept(block)[1] for block in blocks)), None)


class _Checked(Store):
    def __init__(self, name: str, store: Store, scale: Scale) -> None:
        self._name = name
        self._store = store
        self._scale = scale
        self.length = store.length

    def read(self, start: int, count: int) -> Array:
        kept, complaint = self._scale.accept(numbered(self._store.read(start, count), start))
        if complaint and not len(kept):
            raise complaint.within(self._name)
        return kept

    def close(self) -> None:
        self._store.close()

"""The public functions. Each imports what it needs, so that `import randscope` is instant."""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from randscope.api.identity import Identity
    from randscope.api.results import Plot, Report
    from randscope.data.dataset import Dataset
    from randscope.streams.stream import Stream


def read(data: Any, *, count: int | None = None, **options: Any) -> "Dataset":
    """Your numbers, with what they are taken to be.

    data     a path; an array, a list or bytes; a pandas Series or DataFrame; a Dataset; a stream();
             a NumPy or `random` generator; an iterator; or a function f() or f(n)
    count    how many to take from a source that has no end; 262,144 by default
    options  the command line's reading options, such as column="roll", values="samples",
             range="1..6" or missing="omit"

    The result has .values, .kind, .description and .warnings. Raises InputError for data that
    cannot be read, or that allow two readings; the message names the option that settles it.

    >>> read(["H", "T", "T", "H", "T", "H"]).kind
    'symbols'
    """
    from randscope.api.inputs import dataset_of, worded_for_python

    with worded_for_python():
        return dataset_of(data, count, options)


def test(data: Any, against: Any = None, *, count: int | None = None, **options: Any) -> "Report":
    """What is wrong with your numbers, if anything. In a notebook it shows itself, with pictures.

    data, options  as for read()
    against  the distribution that they should have, as "normal", "normal:mean=5,sd=3", any
             sampler's SPEC, or scipy.stats.gamma(2). Without it, uniforms should be even, integers
             and symbols equally likely, and other samples are judged by their order alone.
    count    how many to test, up to 50,000,000; by default all, or 262,144 if they have no end

    The result has .verdict ("pass", "suspect" or "fail"), .findings, the most important first,
    and .tests. At most 1 sound report in 500 has a finding. Raises InputError for bad input.

    >>> test([1, 2, 3, 4, 5, 6] * 50).findings[0].id
    'period'
    """
    from randscope.api.inputs import opened, worded_for_python
    from randscope.api.results import Report

    with worded_for_python():
        return Report(*opened(data, against, count, options), count)


test.__test__ = False  # type: ignore[attr-defined]  # or pytest would run it wherever it is imported


def identify(data: Any, *, count: int | None = None, **options: Any) -> "Identity":
    """Which generator made your numbers, and what comes next. In a notebook it shows itself.

    data, options  as for read(); the numbers in order, with none left out and all their digits
    count    how many to use; from a source that has no end, 262,144 by default

    From the numbers alone it recovers any LCG, Java's Random, Math.random(), the Mersenne Twister,
    and any shift register or lagged Fibonacci generator. From four printed uniforms or normals it
    finds a common seed of any generator in the catalogue.

    The result has .family (None if nothing was recovered), .generator, .seed, .parameters,
    .confirmed and .predict(n). It claims a generator only after predicting values that it was not
    fitted to. Being predictable does not make a generator bad for simulation: test() judges that.
    Raises InputError for bad input.

    >>> found = identify([0.2875775, 0.7883051, 0.4089769, 0.8830174])
    >>> found.generator, found.seed, found.predict(1).round(7).tolist()
    ('r', 123, [0.9404673])
    """
    from randscope.api.identity import Identity
    from randscope.api.inputs import opened, worded_for_python

    with worded_for_python():
        return Identity(*opened(data, None, count, options), count)


def plot(
    data: Any,
    view: str = "overview",
    *,
    against: Any = None,
    count: int | None = None,
    size: tuple[int, int] = (1100, 620),
    theme: str = "light",
    **keywords: Any,
) -> "Plot":
    """A picture of your numbers. It needs no display, and in a notebook it shows itself.

    data, against, count  as for test()
    view      "overview", "cloud2d", "cloud3d", "histogram", "sequence", "bits", "pi" or "tests"
    size      in pixels, across and down
    theme     "light" or "dark"
    keywords  the view's settings, such as lag=2 or bins=50, and reading options as for read()

    The result has .sentence, .warnings, and .save(path) for a .png, .svg, .pdf or .gif file.
    Raises InputError for bad input, and for a view that these data do not suit.

    >>> plot(stream("randu"), "cloud3d", count=20_000).save("planes.svg")  # doctest: +SKIP
    """
    from randscope.api.inputs import scene_of, worded_for_python
    from randscope.api.results import Plot

    with worded_for_python():
        return Plot(*scene_of(data, view, against, count, keywords), size, theme)


def show(
    data: Any,
    view: str = "overview",
    *,
    against: Any = None,
    count: int | None = None,
    **keywords: Any,
) -> None:
    """Opens the window on your numbers, in a process of its own, and returns at once.

    The arguments are those of plot(). Numbers that are not in a file are saved beside
    Randscope's settings, so that a scene can name them. Raises InputError without a display.
    """
    from randscope.api.inputs import scene_of, worded_for_python
    from randscope.api.window import open_window_on

    with worded_for_python():
        open_window_on(*scene_of(data, view, against, count, keywords))


def stream(
    generator: str = "mt19937",
    seed: int | None = None,
    sampler: str = "uniform",
    *,
    input: str | None = None,
    python: str | None = None,
    reading: str = "",
) -> "Stream":
    """The samples of a generator, or of a file or a function, from their start.

    generator, sampler  SPECs, such as "lcg:a=13,c=0,m=31"; `randscope list` shows them all
    seed     by default, the generator's own
    input    a file to take the place of the generator; its integers become fractions
    python   or a function, as "FILE.py:NAME"
    reading  key=value,… with the reading options for either

    The result has .take(n), .state() and .restore(state), and .warnings on what was left out of a
    file. A seed keeps its stream in every release, however it is split into calls. Raises
    InputError for a wrong name or value.

    >>> stream("minstd", seed=1).take(1).round(8).tolist()
    [7.83e-06]
    """
    from randscope.streams.sources import Sources
    from randscope.streams.subject import Subject

    subject = Subject(generator, seed, sampler, None, input, python, reading).checked()
    return Sources().open_for_export(subject)

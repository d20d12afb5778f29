"""The public functions, against the command line on the same input."""

import base64
import decimal
import doctest
import io
import json
import random
import re
import sys

import numpy as np
import pandas as pd
import pytest
from jupyter_client import KernelManager
from jupyter_client.kernelspec import KernelSpec
from PIL import Image

import randscope
from analysis.faults import FAULTY, shuffles
from randscope.analysis.recovery.numbers import Notation
from randscope.api.inputs import opened
from randscope.api.window import in_a_file
from randscope.cli.main import main
from randscope.streams.sources import Sources
from support import APP

ROUNDED_DIE = np.rint(1 + 5 * np.random.default_rng(1).random(3000)).astype(int)


def test_the_examples_in_help_are_true():
    assert doctest.testmod(randscope.api) == (0, 5)


def test_the_callers_print_options_and_decimal_precision_change_nothing():
    singles = [float(str(x)) for x in np.random.default_rng(1).random(500, np.float32)]

    def answers():
        return Notation.of(np.array(singles)), str(randscope.test(singles, against="uniform"))

    usual = answers()
    with np.printoptions(legacy="1.13"), decimal.localcontext(prec=3):
        assert answers() == usual and usual[0].single


@pytest.mark.parametrize("low", [0, -(2**63), 10**18, 2**64 - 2**20])
def test_where_a_range_starts_does_not_change_the_findings(low):
    def findings(offsets, size):
        x = np.array([low + k for k in offsets.tolist()], np.int64 if low < 0 else np.uint64)
        return randscope.test(x, range=(low, low + size - 1)).findings

    rng = np.random.default_rng(1)
    assert not findings(rng.integers(0, 2**20, 3000), 2**20)
    (counter,) = findings(np.arange(3000) * 7, 2**20)
    assert counter.statement == "Each value is the one before plus 7."
    assert [finding.id for finding in findings(ROUNDED_DIE - 1, 6)] == ["frequencies"]


def test_python_and_the_command_line_agree(tmp_path, capsys):
    np.savetxt(path := tmp_path / "die.txt", ROUNDED_DIE, "%d")
    assert main(["test", "--json", "-i", str(path)]) == 0
    printed = json.loads(capsys.readouterr().out)
    assert main(["read", "--json", "-i", str(path)]) == 0
    read = json.loads(capsys.readouterr().out)
    assert (read["kind"], read["count"], read["first"]) == ("integers", 3000, [*ROUNDED_DIE[:8]])
    sources = [path, str(path), ROUNDED_DIE, ROUNDED_DIE.tolist(), pd.Series(ROUNDED_DIE)]
    for source in [*sources, randscope.read(path), pd.DataFrame({"roll": ROUNDED_DIE})]:
        report = randscope.test(source)
        assert (report.verdict, report.kind) == (printed["verdict"], printed["kind"])
        assert [t.p_value for t in report.tests] == [t["p_value"] for t in printed["tests"]]
        assert report.findings[0].sentence == printed["findings"][0]["sentence"]


@pytest.mark.parametrize(
    "source",
    [
        lambda: np.random.default_rng(1),
        lambda: random.Random(1),
        lambda: random.Random(1).random,
        lambda: randscope.stream("pcg64"),
        lambda: randscope.stream("pcg64", sampler="exponential"),
        lambda: randscope.stream("pcg64", sampler="sphere"),
    ],
)
def test_endless_sources_are_tested(source):
    """Seeded; each has a finding about once in 1,500 seeds."""
    assert randscope.test(source(), count=3000).verdict == "pass"


def test_a_stream_is_held_against_its_own_sampler():
    report = randscope.test(randscope.stream("pcg64", sampler="normal-sum12:terms=2"), count=20_000)
    assert report.findings[0].id in ("tails", "shape")


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: randscope.read(None), "None"),
        (lambda: randscope.read([]), "no "),
        (lambda: randscope.read("absent.txt"), "no such file"),
        (lambda: randscope.read([1, 2], colum=1), "did you mean column"),
        (lambda: randscope.test([0.1, 0.2], against="nromal"), "no sampler"),
        (lambda: randscope.test([0.1, 0.2], count=-1), "count"),
        (lambda: randscope.test(["a", "b"] * 9, values="samples"), "values='auto'"),
        (lambda: randscope.plot([0.1, 0.2], "cloud"), "did you mean cloud2d"),
        (lambda: randscope.plot([0.1, 0.2], "seeds"), "no seed"),
        (lambda: randscope.plot([0.1, 0.2], lagg=2), "no parameter"),
    ],
)
def test_bad_input_raises_input_error_in_pythons_terms(call, words, qapp):
    with pytest.raises(randscope.InputError, match=words):
        call()


def test_a_plot_takes_settings_and_saves(tmp_path, qapp):
    plot = randscope.plot(randscope.stream("randu"), "cloud3d", count=5000, lag=2, lag2=5)
    assert "4,995 triples" in plot.sentence
    plot.save(tmp_path / "a.svg")
    assert "xₙ₊₅" in (tmp_path / "a.svg").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("data", "keywords"),
    [
        (ROUNDED_DIE, {}),
        (np.random.default_rng(1).normal(size=(50, 3)), {"values": "points"}),
        (shuffles(np.random.default_rng(1), 50, 8), {}),
        (["Ace of spades", "Two of clubs", "10"] * 9, {}),
        ([[1, 30], [2, 41], [3, 35]], {"values": "tally"}),
    ],
)
def test_the_window_is_given_a_file_that_reads_the_same(data, keywords):
    subject, sources = opened(data, None, None, keywords)
    given = sources.dataset(subject)
    again = Sources().dataset(in_a_file(subject, given))
    assert (again.kind, again.values.tolist()) == (given.kind, given.values.tolist())


def test_the_page_is_whole_and_the_users_text_stays_text(tmp_path, qapp):
    make, *_ = FAULTY["a bent coin"]
    sides = [
        "<script>x</script>" if side == "T" else "a&b" for side in make(np.random.default_rng(1))
    ]
    (tmp_path / "flips.json").write_text(json.dumps(sides))
    words = ["test", "-i", str(tmp_path / "flips.json"), "-o", str(tmp_path / "r.html")]
    assert (main(words), main([*words, "--strict"])) == (0, 1)
    page = (tmp_path / "r.html").read_text(encoding="utf-8")
    assert (
        "<script" not in page and "&lt;script&gt;" in page and "http" not in page.split("base64")[0]
    )
    (picture,) = re.findall(r'src="data:image/png;base64,([^"]*)"', page)
    assert page.count("src=") == 1
    assert len(Image.open(io.BytesIO(base64.b64decode(picture))).getcolors(10**6)) > 30


CELLS = [
    "import numpy as np, randscope; x = np.tile(np.random.default_rng(1).random(500), 4)",
    "randscope.test(x)",
    "randscope.plot(x, 'cloud3d', lag=2, lag2=3)",
    "randscope.show(x)",
]


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux can be without a display")
def test_a_real_kernel_with_no_display_shows_reports_and_plots(monkeypatch, tmp_path):
    for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("PYTHONPATH", str(APP))
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    manager = KernelManager(transport="ipc", connection_file=str(tmp_path / "k.json"))
    argv = [sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}"]
    manager._kernel_spec = KernelSpec(argv=argv, language="python", display_name="test")
    manager.start_kernel()
    client, outputs = manager.client(), []
    try:
        client.start_channels()
        client.wait_for_ready(60)
        for cell in CELLS:
            client.execute_interactive(cell, timeout=120, output_hook=outputs.append)
    finally:
        client.stop_channels()
        manager.shutdown_kernel()
    report, plot, error = (
        m["content"] for m in outputs if m["msg_type"] in ("execute_result", "error")
    )
    assert (
        "repeats every 500" in report["data"]["text/html"] and "<img" in report["data"]["text/html"]
    )
    assert Image.open(io.BytesIO(base64.b64decode(plot["data"]["image/png"]))).size == (1100, 620)
    assert error["ename"] == "InputError" and "display" in error["evalue"]


def test_what_is_left_out_is_said_by_every_way_in(tmp_path, capsys, qapp):
    (path := tmp_path / "u.txt").write_text("0.1\n0.7\n0.3\nNA\n0.9\n0.5\n0.2\n")
    said = [
        randscope.read(path, missing="omit").warnings,
        randscope.test(path, missing="omit").warnings,
        randscope.plot(path, missing="omit").warnings,
        randscope.stream(input=str(path), reading="missing=omit").warnings,
    ]
    for command in ("read", "test", f"render --size 300x300 -o {tmp_path.as_posix()}/u.png"):
        assert main([*command.split(), "--json", "--missing", "omit", "-i", str(path)]) == 0
        said.append(json.loads(capsys.readouterr().out)["warnings"])
    assert all("1 value" in warnings[0] and "line 4" in warnings[0] for warnings in said)

import json
import shlex
import subprocess
import sys
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer

import randscope
from randscope.cli.main import main
from randscope.scenes.recipes import as_python, command_words
from randscope.scenes.scene import Scene
from randscope.scenes.scene_file import save_scene
from randscope.streams.subject import Subject
from support import APP, DATA, figure_of, program, scene

INPUTS = sorted(path for path in (DATA / "inputs").iterdir() if path.suffix != ".md")


@pytest.fixture
def run(capsys, qapp):
    def call(line, *more):
        assert main([*shlex.split(line), *map(str, more)]) == 0
        out = capsys.readouterr().out
        return json.loads(out) if "--json" in line else out

    return call


def test_list(run):
    for what, member in [
        ("generators", "randu"),
        ("samplers", "ball"),
        ("views", "queue"),
        ("lessons", "pi"),
    ]:
        items = run(f"list {what} --json")["items"]
        assert member in [item["id"] for item in items] and all(item["title"] for item in items)


def test_sample(run, tmp_path):
    assert run("sample -g lcg:a=13,c=0,m=31 --seed 1 -n 12 --raw").split() == [
        "13",
        "14",
        "27",
        "10",
        "6",
        "16",
        "22",
        "7",
        "29",
        "5",
        "3",
        "8",
    ]
    expected = randscope.stream("java", -7, "sphere").take(5)
    assert np.array_equal(
        np.loadtxt(run("sample -g java --seed -7 -s sphere -n 5").splitlines()), expected
    )
    run("sample -g java --seed -7 -s sphere -n 5 -o", tmp_path / "x.npy")
    assert np.array_equal(np.load(tmp_path / "x.npy"), expected)
    assert all(line.isdigit() for line in run("sample -s poisson -n 20").split())
    run("sample -g randu --seed 1 -n 900 --format u32 -o", tmp_path / "words")
    assert (tmp_path / "words").read_bytes() == (DATA / "inputs" / "words.u32").read_bytes()


def test_pi_fit_analyze_and_queue(run):
    assert run("pi -g randu -n 1e4 --json")["inside"] == 5265
    fit = run("fit -s normal-rejection:mean=5,sd=1.25,low=0,high=10 -n 1e6 --json")
    assert (fit["acceptance"], fit["mean"], fit["variance"]) == pytest.approx(
        (0.3133, 5, 1.561), rel=0.005
    )
    assert fit["p_value"] > 1e-3
    theory = run("analyze -g lcg:a=137,c=187,m=256 --json")
    assert (theory["period"], theory["tail"], theory["nu_squared"]["2"]) == (
        256,
        0,
        274,
    )  # Knuth's table
    queues = run("queue --json")
    assert abs(queues["mm1"]["waits"][0]["mean"] - 4) < queues["mm1"]["waits"][0]["margin"]
    assert queues["grocery"]["common"]["margin"] < queues["grocery"]["independent"]["margin"]


def test_the_battery_and_its_table(run, tmp_path):
    result = run("test -g randu -n 1e5 --json -o", tmp_path / "tests.csv")
    assert result["verdict"] == "fail" and {"name", "p_value", "verdict"} <= set(result["tests"][0])
    assert len((tmp_path / "tests.csv").read_text(encoding="utf-8").splitlines()) == 1 + len(
        result["tests"]
    )


@pytest.mark.parametrize("path", INPUTS, ids=lambda path: path.name)
def test_every_sample_file_shows_randus_planes(run, path):
    assert run("planes --json -i", path)["normal"] == [9, -6, 1]


def test_no_planes_is_null(run):
    assert run("planes -g pcg64 --json")["normal"] is None


def test_samples_from_a_file_are_held_against_a_chosen_distribution(run, tmp_path):
    np.savetxt(tmp_path / "x.txt", np.random.default_rng(1).normal(5, 2, 5000))
    assert run("fit -s normal-polar:mean=5,sd=2 --json -i", tmp_path / "x.txt")["p_value"] > 1e-3
    assert run("fit -s normal-polar --json -i", tmp_path / "x.txt")["p_value"] < 1e-100
    assert "best fitted as normal (mean 4.9" in run("fit -i", tmp_path / "x.txt")
    assert run("fit -s uniform --json -i", tmp_path / "x.txt")["p_value"] == 0


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("sample -g lcg:m=1", "m: must be from 2"),
        ("sample -g randu --seed 0 -s normal-polar", "accepted nothing"),
        ("sample -n 1.5", "not a whole number"),
        ("sample -g randu -i x.txt", "one source"),
        ("fit -i missing.txt", "no such file"),
        ("analyze -g pcg64", "linear congruential"),
        ("pi --dim 7", "dim: must be from 2 to 3"),
        ("sample -o x.xlsx", "not .xlsx"),
        ("render -o x.png --view histogram:low=5,high=1", "range must end above"),
        ("smaple", "did you mean sample"),
        ("list things", "invalid choice"),
        ("render -o x.bmp", "must end in"),
        ("render -o x.png --size 99999x5", "from 100 to 8,192"),
        ("render -o x.png --view cloud4d", "did you mean"),
        ("render -o x.png --lesson zigurat", "did you mean ziggurat"),
    ],
)
def test_bad_input_is_one_line_and_status_2(capsys, line, cause):
    assert main(shlex.split(line)) == 2
    (message,) = capsys.readouterr().err.splitlines()[-1:]
    assert cause in message


def test_render_in_every_format(run, tmp_path):
    for ending in ("png", "svg", "pdf"):
        run("render --lesson ziggurat --size 800x450 -o", tmp_path / f"z.{ending}")
    with Image.open(tmp_path / "z.png") as image:
        assert image.size == (800, 450) and len(image.getcolors(10**6)) > 100
    texts = [
        node.text
        for node in ElementTree.parse(tmp_path / "z.svg").iter()
        if node.tag.endswith("text")
    ]
    assert "density" in texts
    pdf = (tmp_path / "z.pdf").read_bytes()
    assert pdf.startswith(b"%PDF") and b"/Font" in pdf
    run("render -g randu --view cloud3d -n 2000 --size 300x200 -o", tmp_path / "orbit.gif")
    with Image.open(tmp_path / "orbit.gif") as image:
        assert image.n_frames == 90


@pytest.mark.parametrize("view", ["histogram:log=true,low=-1", "pi", "cloud3d:zoom=3"])
def test_an_svg_shows_what_the_png_shows(run, tmp_path, view):
    for ending in ("png", "svg"):
        run(
            f"render -s normal-ziggurat:layers=8 --view {view} -n 3000 --size 800x450 -o",
            tmp_path / f"a.{ending}",
        )
    painted = QImage(800, 450, QImage.Format.Format_RGB32)
    with QPainter(painted) as painter:
        QSvgRenderer(str(tmp_path / "a.svg")).render(painter)
    painted.save(str(tmp_path / "b.png"))
    with Image.open(tmp_path / "a.png") as png, Image.open(tmp_path / "b.png") as svg:
        blurred = [np.array(image.convert("L").reduce(25), int) for image in (png, svg)]
    assert np.abs(blurred[0] - blurred[1]).max() < 20
    assert "clip" not in (tmp_path / "a.svg").read_text(encoding="utf-8")


@pytest.mark.parametrize("high", ["1e-100", "1e100"])
def test_extreme_ranges_are_drawn_on_a_log_scale(run, tmp_path, high):
    result = run(
        f"render -s uniform:high={high} --view histogram:log=on --json -o", tmp_path / "a.png"
    )
    with Image.open(tmp_path / "a.png") as image:
        red, _, blue = image.getpixel((800, 400))
    assert "they fit" in result["sentence"] and blue > red + 40


def test_a_scene_never_runs_python_unasked(run, tmp_path, capsys):
    (tmp_path / "mine.py").write_text(
        f"from random import random as f\nopen({str(tmp_path / 'ran')!r}, 'w').close()"
    )
    save_scene(tmp_path / "s.json", Scene(Subject(python=f"{tmp_path / 'mine.py'}:f"), count=50))
    words = ["render", str(tmp_path / "s.json"), "-o", str(tmp_path / "s.png")]
    assert main(words) == 2 and "--allow-python" in capsys.readouterr().err
    assert not (tmp_path / "ran").exists()
    assert main([*words, "--allow-python"]) == 0 and (tmp_path / "ran").exists()


def test_copied_recipes_reproduce_the_scene(run, tmp_path):
    stream = randscope.stream("minstd", 3, "normal-polar")
    stream.take(3)
    shown = replace(
        scene("histogram", "java", "custom:pdf=max(x,1)*(x>=2),high=3", seed=-4, bins=7, log=True),
        compare=Subject("minstd", None, "normal-polar", json.dumps(stream.state())),
        position=1234,
    )
    save_scene(tmp_path / "s.json", shown)
    run("render -o", tmp_path / "scene.png", tmp_path / "s.json")
    result = run("render --json -o", tmp_path / "command.png", *command_words(shown))
    assert (tmp_path / "scene.png").read_bytes() == (tmp_path / "command.png").read_bytes()
    assert result["sentence"] == figure_of(shown).sentence
    names = {}
    exec(as_python(shown), names)
    assert names["x"].mean() == pytest.approx(figure_of(shown).facts["mean"])
    assert np.array_equal(names["y"], stream.take(1234))


def test_a_closed_pipe_ends_an_endless_stream_quietly():
    with program(
        "sample", "-g", "vax", "--format", "u32", stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as child:
        assert np.frombuffer(child.stdout.read(8), "<u4").tolist() == [69070, 475628535]
        child.stdout.close()
        assert (child.stderr.read(), child.wait(60)) == (b"", 0)


def test_standard_input():
    with program(
        "planes",
        "-i",
        "-",
        "--input-format",
        "u32",
        "--json",
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
    ) as child:
        out, _ = child.communicate((DATA / "inputs" / "words.u32").read_bytes(), 60)
    assert json.loads(out)["normal"] == [9, -6, 1]


def test_commands_never_import_qt():
    code = (
        "import sys; from randscope.cli.main import main; main(['queue']); print('PySide6' in "
        "sys.modules)"
    )
    done = subprocess.run([sys.executable, "-c", code], cwd=APP, capture_output=True, check=True)
    assert done.stdout.split()[-1] == b"False"


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
def test_with_no_display_it_points_to_render():
    with program(
        env={"DISPLAY": "", "WAYLAND_DISPLAY": "", "QT_QPA_PLATFORM": ""}, stderr=subprocess.PIPE
    ) as child:
        assert b"render" in child.stderr.read() and child.wait(60) == 2


@pytest.mark.parametrize(
    ("draw", "format", "options"),
    [
        (lambda rng: rng.standard_normal(50_000), "%.2f", "-s normal-polar"),
        (lambda rng: rng.exponential(size=50_000), "%.4g", "-s exponential"),
        (lambda rng: rng.standard_normal(50_000).astype("f"), "%.17g", "-s normal-polar"),
        (lambda rng: rng.poisson(4, 50_000), "%d", "-s poisson --values samples"),
        (lambda rng: rng.random(20_000).astype("f"), "%s", ""),
        (lambda rng: rng.random(20_000).astype("f"), "%.8f", ""),
    ],
)
def test_sound_data_are_not_failed_for_their_rounding(run, tmp_path, draw, format, options):
    """A sound source is judged otherwise than "pass" with probability about 10⁻⁴."""
    (tmp_path / "x.txt").write_text("\n".join(format % x for x in draw(np.random.default_rng(1))))
    assert run(f"test {options} --json -i", tmp_path / "x.txt")["verdict"] == "pass"


def test_rounded_samples_of_a_bad_generator_still_fail(run, tmp_path):
    np.savetxt(
        tmp_path / "x.txt", randscope.stream("randu", sampler="normal-inverse").take(50_000), "%.4f"
    )
    assert run("planes -s normal-polar --json -i", tmp_path / "x.txt")["normal"] == [9, -6, 1]


def test_counts_are_not_silently_taken_for_a_generators_output(run, tmp_path, capsys):
    np.savetxt(tmp_path / "k.txt", np.random.default_rng(1).poisson(4, 5000), "%d")
    for flags in ("-s poisson", "-s poisson --values samples", ""):
        assert run(f"fit {flags} --json -i", tmp_path / "k.txt")["p_value"] > 1e-3
    np.savetxt(tmp_path / "k.txt", np.random.default_rng(1).integers(1, 7, 5000), "%d")
    assert main(["fit", "-s", "exponential", "-i", str(tmp_path / "k.txt")]) == 2
    assert "--values samples" in capsys.readouterr().err


def test_decimals_on_the_edges_of_bins_fall_in_their_own_bins(run, tmp_path):
    (tmp_path / "u.txt").write_text("\n".join(f"{k * 37 % 100 / 100}" for k in range(2000)))
    run("fit -i", tmp_path / "u.txt", "-o", tmp_path / "counts.csv")
    assert set(np.loadtxt(tmp_path / "counts.csv", delimiter=",", skiprows=1)[1:-1, 2]) == {20}
    (tmp_path / "dice.txt").write_text(
        "\n".join(map(str, np.random.default_rng(1).integers(1, 7, 2000)))
    )
    assert "they fit" in run("fit -i", tmp_path / "dice.txt")


def test_an_array_appended_to_a_new_file_is_whole(tmp_path):
    with (tmp_path / "new.npy").open("ab") as file:
        assert program("sample", "-n", "5", "--format", "npy", stdout=file).wait(60) == 0
    assert np.array_equal(np.load(tmp_path / "new.npy"), np.random.RandomState(5489).rand(5))


@pytest.mark.parametrize(
    ("sampler", "finding"),
    [
        ("normal-ziggurat", None),
        ("ball", None),
        ("integers:n=6", None),
        ("normal-sum12:terms=4", "shape"),
    ],
)
def test_a_samplers_samples_are_judged_as_well_as_its_uniforms(run, sampler, finding):
    """Seeded; a sound one has a finding about once in 1,500 seeds."""
    report = run(f"test -g pcg64 -s {sampler} -n 1e5 --json")
    assert [f["id"] for f in report["findings"]] == [finding] * bool(finding)
    assert "samples-invalid" in [test["id"] for test in report["tests"]]

"""The commands that need no Blender."""

import csv
import io
import json
import math
import subprocess
import sys

import pytest

import centrode
from centrode.kinematics_core.planar.editing.references import rename
from centrode.kinematics_core.reading.writing import dumps
from centrode.kinematics_core.sources import example_source
from support.command import refusal, run
from support.mechanisms import FAULTS, example


def test_examples_are_listed_name_first_and_can_be_printed():
    assert (
        tuple(line.split()[0] for line in run("examples").stdout.splitlines())
        == centrode.examples()
    )
    assert centrode.loads(run("examples", "shaper").stdout).name == "Shaper quick return"


def test_analyze_prints_strict_json():
    printed = run(
        "analyze", "crank-and-disc", "--json", "--time", 0, -0.1, "--set", "omega=-6"
    ).stdout
    report = json.loads(printed, parse_constant=pytest.fail)
    assert (report["unit"], report["mobility"], report["structure"]["grubler"]) == ("m", 1, 1)
    first, second = report["states"]
    assert first["links"]["rod"]["instant_centre"] is None
    assert first["points"]["C"]["velocity"] == pytest.approx([3, 0])
    assert second["links"]["crank"]["angle"] == pytest.approx(90 + math.degrees(0.6))


def test_analyze_is_readable_even_on_an_ascii_console(tmp_path):
    assert "quick-return ratio 2" in run("analyze", "shaper-with-ram").stdout
    definition = example("ladder")
    rename(definition, "bar", "драбина")
    (tmp_path / "x.toml").write_text(dumps(definition), "utf-8")
    plain = {
        "PYTHONIOENCODING": "ascii",
        "LC_ALL": "C",
        "PYTHONUTF8": "0",
        "PYTHONCOERCECLOCALE": "0",
    }
    assert "m/s^2" in run("analyze", tmp_path / "x.toml", environment=plain).stdout
    assert (
        "драбина"
        in json.loads(run("analyze", tmp_path / "x.toml", "--json", environment=plain).stdout)[
            "states"
        ][0]["links"]
    )


def test_assemblies_inversions_and_figures(tmp_path):
    listed = json.loads(run("assemblies", "engine-slider-crank", "--json").stdout)["assemblies"]
    assert [each["points"]["B"] for each in listed] == [[500, 0], [-300, 0]]
    state = json.loads(
        run("analyze", "engine-slider-crank", "--json", "--assembly", 2, "--ground", "crank").stdout
    )["states"][0]
    assert state["points"]["B"]["position"] == pytest.approx([-300, 0])
    assert state["links"]["frame"]["omega"] == pytest.approx(-1250 * math.tau / 60)
    run(
        "figure",
        "shaper",
        "--at",
        30,
        "--show",
        "coriolis",
        "--hide",
        "velocity",
        "-o",
        tmp_path / "x.svg",
    )
    drawing = (tmp_path / "x.svg").read_text("utf-8")
    assert (
        '"coriolis:A:acceleration:c"' in drawing,
        '"velocity:B"' in drawing,
        ">30.0<" in drawing,
    ) == (True, False, True)
    run("explain", "ladder", "--at", 0.5, "--notation", "comma", "-o", tmp_path / "x.html")
    assert "0,5 m" in (tmp_path / "x.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("option", "angle"),
    [
        (["--at", "30,5"], "30.5"),
        (["--at", "-30,5"], "329.5"),
        (["--at", "π/3 rad"], "60.0"),
        (["--time", "-0,1"], "178.6"),
    ],
)
def test_a_position_may_be_typed_as_in_a_file(tmp_path, option, angle):
    run("figure", "offset-slider-crank", *option, "-o", tmp_path / "x.svg")
    assert f">{angle}<" in (tmp_path / "x.svg").read_text("utf-8")


def test_a_doubtful_formula_is_warned_of_once_with_its_line(tmp_path):
    done = run("analyze", FAULTS / "rpm-twice.toml", "--json", "--assembly", 1)
    (warning,) = done.stderr.splitlines()
    assert warning.startswith("centrode: warning: ") and "line 13" in warning
    assert json.loads(done.stdout)["mobility"] == 1
    done = run("figure", "shaper", "--at", "π/3", "-o", tmp_path / "x.svg")
    assert "--at: pi/3 is taken as degrees" in done.stderr


def test_a_table_has_one_cycle_and_no_formulas(tmp_path):
    rows = list(csv.DictReader(io.StringIO(run("table", "scotch-yoke", "--frames", 8).stdout)))
    assert [float(row["Y.x [mm]"]) for row in rows] == pytest.approx(
        [250 + 150 * math.cos(k * math.pi / 4) for k in range(8)]
    )
    definition = example("scotch-yoke")
    rename(definition, "Y", "=1+1;Ж")
    (tmp_path / "x.toml").write_text(dumps(definition), "utf-8")
    run("table", tmp_path / "x.toml", "--frames", 8, "--semicolons", "-o", tmp_path / "x.csv")
    assert (tmp_path / "x.csv").read_bytes().startswith(b"\xef\xbb\xbf")
    with open(tmp_path / "x.csv", encoding="utf-8-sig") as file:
        row = list(csv.DictReader(file, delimiter=";"))[1]
    assert row["'=1+1;Ж.x [mm]"].startswith("356,066")
    assert row["yoke.centre_x [mm]"] == ""


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["analyze", "ofset-slider-crank"], "did you mean 'offset-slider-crank'"),
        (["analyze", "missing.toml"], "no such file"),
        (["analyze", "."], "cannot read the file"),
        (["analyze", "ladder", "--time", "5"], "from -3.14715 m to 0.852847 m"),
        (["analyze", "ladder", "--time", "nan"], "finite"),
        (["analyze", "shaper", "--set", "crank=abc"], "no parameter 'abc'"),
        (["table", "shaper", "--frames", "0"], "whole number"),
        (["table", "shaper", "-o", "no/such/folder/x.csv"], "no folder"),
        (["figure", "shaper", "--show", "velocty", "-o", "x.svg"], "did you mean 'velocity'"),
        (["render", "shaper", "-o", "x.avi"], "must end in"),
        (["render", "shaper", "--size", "big", "-o", "x.png"], "1280x720"),
        (["frobnicate"], "invalid choice"),
    ],
)
def test_bad_input_gets_one_message(tmp_path, arguments, words):
    assert words in refusal(*arguments, cwd=tmp_path)
    assert not list(tmp_path.iterdir())


def test_without_blender_the_core_works_and_the_rest_says_how_to_get_it(tmp_path):
    script = (
        "import sys; sys.modules['bpy'] = None\n"
        "before = set(sys.modules)\n"
        "from centrode.cli.main import main\n"
        "assert main(['explain', 'shaper', '-o', 'x.html']) == 0\n"
        "used = {name.split('.')[0] for name in set(sys.modules) "
        "- before} - set(sys.stdlib_module_names)\n"
        "assert {name for name in used if 'cython' not in name} <= {'numpy', 'centrode'}, used\n"
        "sys.exit(main(['render', 'shaper', '-o', 'x.mp4']))"
    )
    done = subprocess.run(
        [sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True
    )
    assert done.returncode == 2, done.stderr
    assert 'pip install ".[blender]"' in done.stderr


def capped():
    import resource

    resource.setrlimit(resource.RLIMIT_AS, (2 << 30, 2 << 30))
    resource.setrlimit(resource.RLIMIT_CPU, (20, 20))


def chain(links):
    points = {f"P{k}": [k, k % 2] for k in range(links + 1)}
    parts = {f"l{k}": {"points": [f"P{k}", f"P{k + 1}"]} for k in range(links)}
    parts["ground"] = {"points": ["P0", f"P{links}"]}
    return dumps({"points": points, "links": parts, "drive": [{"turn": "l0", "speed": 1}]})


CRANK = example_source("offset-slider-crank").text
HOSTILE = {
    "size": (CRANK + "#" * 1_000_000, [], "at most 1,000,000 bytes"),
    "links": (chain(501), [], "at most 500 links"),
    "a loose chain": (chain(499), [], "loose"),
    "a shorter loose chain": (chain(99), [], "97 degrees of freedom"),
    "nesting": ("x = " + "[" * 100_000, [], "nested"),
    "dots": ("a." * 100_000 + "a = 1", [], "nested"),
    "quotes": ('x = "' + "“" * 200_000 + "a", [], "not closed"),
    "unclosed strings": ("#" + '."""\\' * 100_000, [], "is missing"),
    "commas": ("x = {a = " + "1,1" * 200_000, [], ""),
    "digits": (CRANK.replace("h = 49", "h = " + "9" * 100_000), [], "too long"),
    "a tower": (CRANK.replace("h = 49", 'h = "9^9^9"'), [], "infinite"),
    "a long sum": (CRANK.replace("h = 49", 'h = "' + "1+" * 900 + '1"'), [], "operations deep"),
    "teeth": (
        example_source("spur-gears").text.replace("z2 = 40", "z2 = 1e9"),
        [],
        "from 1 to 1000",
    ),
    "time": (CRANK, ["--time", "1e300"], "too far off"),
    "time without a period": (
        example_source("wheel-on-slope").text,
        ["--time", "1e9"],
        "too far off",
    ),
    "a frantic law": (
        CRANK.replace('start = 150\nspeed = "omega"', 'law = "t^2 + sin(1e9*t)"'),
        ["--time", "50"],
        "too far off",
    ),
}


@pytest.mark.parametrize("name", HOSTILE)
def test_limits_are_refused_within_a_cap_on_memory_and_time(tmp_path, name):
    text, options, words = HOSTILE[name]
    (tmp_path / "x.toml").write_text(text, "utf-8")
    limits = {"preexec_fn": capped} if sys.platform == "linux" else {}
    message = refusal(
        "analyze",
        tmp_path / "x.toml",
        *options,
        environment={"OPENBLAS_NUM_THREADS": "1"},
        **limits,
    )
    assert words in message
    assert len(message) < 700


def test_a_very_large_time_is_answered_when_the_motion_repeats():
    state = json.loads(run("analyze", "engine-slider-crank", "--json", "--time", 48000.024).stdout)[
        "states"
    ][0]
    assert state["points"]["B"]["position"][0] == pytest.approx(300)

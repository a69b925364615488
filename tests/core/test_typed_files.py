"""Files as people type and save them give the clean file's result, or a line and a remedy."""

import re
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import centrode
from centrode.kinematics_core.maths.expression import parse
from centrode.kinematics_core.sources import Source, example_source
from support.mechanisms import edited, example, z

CLEAN = (Path(__file__).parents[1] / "cases" / "offset-slider-crank.toml").read_text("utf-8")
CYRILLIC = {"crank": "кривошип", "rod": "шатун", "piston": "tłok", "O": "О₁", "A": "Ж"}


def cyrillic(text):
    return re.sub(r"\b(crank|rod|piston|O|A)\b(?!\"\n.*unit)", lambda name: CYRILLIC[name[1]], text)


def swapped(*pairs):
    text = CLEAN
    for old, new in zip(pairs[::2], pairs[1::2], strict=True):
        assert old in text
        text = text.replace(old, new)
    return text


def assert_clean_result(mechanism):
    ours, clean = (centrode.solve(each, [0, 0.3]) for each in (mechanism, centrode.loads(CLEAN)))
    for point in "BC":
        assert_allclose(z(ours.acceleration(point)), z(clean.acceleration(point)), rtol=1e-9)


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
)
def test_encodings_line_ends_and_paths(tmp_path, encoding, ending):
    path = tmp_path / "мої лекції" / "шатун 1.toml"
    path.parent.mkdir()
    path.write_bytes(cyrillic(CLEAN).replace("\n", ending).encode(encoding))
    mechanism = centrode.load(path)
    assert "шатун" in mechanism.link_names
    assert_clean_result(mechanism)


TYPED = {
    "letter case": swapped(
        "[points]",
        "[POINTS]",
        "[[drive]]",
        "[[Drive]]",
        'unit = "cm"',
        'Unit = "CM"',
        "ground",
        "Ground",
        "from",
        "From",
    ),
    "no quotes": cyrillic(CLEAN).replace('"', ""),
    "English quotes": re.sub(r'"([^"]*)"', r"“\1”", CLEAN),
    "Polish quotes": re.sub(r'"([^"]*)"', r"„\1”", CLEAN),
    "guillemets": re.sub(r'"([^"]*)"', r"«\1»", CLEAN),
    "mixed quotes": re.sub(r'"([^"]*)"', r'"\1”', CLEAN),
    "minus signs": swapped("-26", "−26", "-5", '"–5"', "O-A", "O–A"),
    "non-breaking spaces": CLEAN.replace(" ", "\xa0"),
    "decimal commas": swapped(
        "h = 49",
        "h = 49,0",
        "O-A = 30",
        "O-A = 30,0",
        "40",
        '"0,4*100"',
        "[-26, 15]",
        "[-26,0; 15,0]",
    ),
    "units": swapped(
        "h = 49",
        'h = "0,49 m"',
        "30",
        '"300 mm"',
        "100",
        "1 м",
        "150",
        '"149°60\'"'.replace("149°60", "150°00"),
        "-5",
        '"-5 rad/s"',
    ),
    "rpm as a speed": swapped("-5", '"-47.7464829275686 rpm"', "150", '"2.6179938779915 rad"'),
    "powers of units": swapped("speed = -5", "speed = -5 с⁻¹\nacceleration = 0 1/с²"),
    "turns a minute": swapped("-5", "−47,7464829275686 мин⁻¹", "150", "150 градусов"),
    "decimetres, in mixed alphabets": swapped("100", "10 дм", "30", "30 cм", "-5", "-5 paд/c"),
    "a textbook's formulas": swapped(
        "h = 49", "h = 98*sin(30°)", "150", "5π/6 рад", "100", "50√2*√2", "40", "40 tg 45°"
    ),
    "lengths without a hyphen": swapped("O-A", "OA", "lengths = { A-B = 100 }", "BA = 100"),
    "a code fence": f"```toml\n{CLEAN}```\n",
    "slashes for comments": "// a = [1\n" + swapped("150", "150 // φ; as given", '"cm"', '"cm"//'),
    "a lone table, over lines": swapped(
        "[[slider]]", "[slider]", '"C"], lengths', '"C"],\n  lengths', "100 }", "100, }"
    ),
}


@pytest.mark.parametrize("name", TYPED)
def test_typing_habits(name):
    assert_clean_result(centrode.loads(TYPED[name]))


def test_center_and_minutes_of_arc():
    text = (
        example_source("wheel-on-slope")
        .text.replace("centre =", "Center =")
        .replace("slope = -10", 'slope = "-66°20\'"')
    )
    assert centrode.loads(text).parameters["slope"] == pytest.approx(-66 - 1 / 3)


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        (swapped("[-26, 15]", "[0,3, 1,5]"), 9, "decimal comma is ambiguous"),
        (swapped("speed = -5", 'rpm = "1,250"'), 26, "could be 1.250 or 1250"),
        (swapped("O-A = 30", 'O-A = "30 rpm"'), 15, "converts to cm"),
        (swapped('["A", "B", "C"]', '["А", "B", "C"]'), 16, "Cyrillic А where 'A' has a Latin A"),
        (swapped("O = [0, 0]", "O = [0, 0]\nА = [1, 1]"), 9, "look alike"),
        (swapped("150", "1/2π rad"), 25, "can be read in two ways"),
        (swapped("150", "π/2 + π/3 rad"), 25, "could belong to the last term or to all"),
        (swapped("O-A = 30", "O-A = 30, OA = 31"), 15, "given twice"),
        (swapped("speed", "sped"), 26, "did you mean 'speed'"),
        (swapped("start = 150", "start = 150\nStart = 10"), 25, "given twice"),
        (swapped("start = 150", "start = 150\nstart = 10"), 26, "given twice"),
        (swapped('"piston"\nangle', '"piston\nangle'), 20, "not closed"),
        (swapped("[-26, 15]", "[-26, 15"), 9, "not closed"),
        (swapped("start = 150", "start 150"), 25, "needs ="),
        (swapped('["O", "A"]', '["O" "A"]'), 15, "comma is missing"),
    ],
    ids=lambda value: str(value)[:20] * (len(str(value)) < 40),
)
def test_faults_give_file_line_and_remedy(tmp_path, text, line, words):
    path = tmp_path / "lecture.toml"
    path.write_text(text, "utf-8")
    with pytest.raises(centrode.InputError) as error:
        centrode.load(path)
    assert f"lecture.toml, line {line}: " in str(error.value)
    assert words in str(error.value)


@pytest.mark.parametrize(
    ("encoding", "name"), [("cp1251", "шатун"), ("cp1250", "tłok"), ("koi8-u", "шатун")]
)
def test_a_legacy_code_page_is_refused_not_garbled(tmp_path, encoding, name):
    path = tmp_path / "old.toml"
    path.write_bytes(CLEAN.replace("rod", name).encode(encoding))
    with pytest.raises(centrode.InputError, match=r"line 16: .*legacy code page.*UTF-8"):
        centrode.load(path)


@pytest.mark.parametrize("names", [CLEAN, cyrillic(CLEAN)])
def test_legacy_bytes_in_comments_do_no_harm(tmp_path, names):
    comment = "# Кривошип's «зміщений»\n".encode("cp1251")
    path = tmp_path / "old.toml"
    path.write_bytes(comment + names.encode().replace(b"150\n", b"150  " + comment))
    assert_clean_result(centrode.load(path))
    path.write_bytes(comment + b'topic = "# \xcc"\n' + names.encode())
    with pytest.raises(centrode.InputError, match=r"line 2: .*0xCC .*legacy code page"):
        centrode.load(path)


def test_two_names_run_together_must_part_in_one_way_only():
    points = {"A": [0, 0], "AB": [1, 0], "B": [1, 1], "BB": [0, 1]}
    links = {"plate": {"points": list(points), "lengths": {"ABB": 1}}}
    with pytest.raises(centrode.InputError, match="could be A-BB or AB-B"):
        centrode.build({"points": points, "links": links})


@pytest.mark.parametrize("name", ["стойка", "frame"])
@pytest.mark.parametrize("source", ["crank-rocker", "offset-slider-crank", "spur-gears"])
def test_a_ground_of_another_name_is_pointed_out(source, name):
    text = re.sub("(?m)^ground", name, example_source(source).text)
    with pytest.raises(centrode.MotionError, match=r"^no link is the ground.*called 'ground'"):
        centrode.solve(centrode.loads(text))


@pytest.mark.parametrize("saved", ["x.toml.txt", "x.txt"])
def test_a_missing_file_points_to_the_one_that_notepad_saved(tmp_path, saved):
    (tmp_path / saved).write_text(CLEAN, "utf-8")
    with pytest.raises(centrode.InputError, match=f"no such file, but there is .*{saved}$"):
        centrode.load(tmp_path / "x.toml")


@pytest.mark.parametrize("rest", ["", "topic = typed"])
def test_valid_values_keep_their_meaning_among_typed_ones_too(rest):
    text = rest + "\n" + swapped("40", "0x28", "100", "0b110_0100", "150", "1.5e0_2")
    text = re.sub(r"\bO\b(?! =|-)", "x;y", text).replace("O =", '"x;y" =')
    mechanism = centrode.loads(text.replace("O-A", '"x;y-A"'))
    assert "x;y" in mechanism.point_names
    assert_clean_result(mechanism)


def test_odd_characters_in_valid_strings_and_comments_stay_where_they_are():
    words = "one\u2028two\x85three\xa0# four // five"
    text = f'description = "{words}"  # six\u2028seven\n{CLEAN}'
    assert centrode.loads(text).description == words
    assert centrode.loads(Source(text).stored()).description == words
    with pytest.raises(centrode.InputError, match="line 27: "):
        centrode.loads(text.replace("speed", "sped"))


SCRAPS = st.sampled_from(
    [
        *"[]{}=,.;#\"'\\\n “”«−°(^0π√/`",
        "[[",
        '"""',
        "1e999",
        "nan",
        "ground",
        "1979-05-27",
        "A",
        "\0",
        "\ud7ff",
        "points",
    ]
)
SOURCES = st.sampled_from(
    ["offset-slider-crank", "spur-gears", "knife-edge-cam", "tangent-cam", "ladder", "open-belt"]
)
VALUES = st.recursive(
    st.one_of(
        st.floats(),
        st.integers(),
        st.booleans(),
        st.sampled_from(["A", "O", "ground", "", "t", "1 mm", "cam"]),
    ),
    lambda inner: (
        st.lists(inner, max_size=3)
        | st.dictionaries(st.sampled_from(["from", "points", "link", "x"]), inner, max_size=2)
    ),
    max_leaves=5,
)


def outcome(read):
    """Anything but our own error escapes, and fails the test."""
    try:
        return centrode.solve(read())
    except centrode.CentrodeError as error:
        return str(error)


@settings(max_examples=500)
@given(
    SOURCES, st.lists(st.tuples(st.floats(0, 1), st.integers(0, 4), SCRAPS), min_size=1, max_size=3)
)
def test_damaged_text_raises_only_our_error(name, damage):
    text = example_source(name).text
    for share, cut, scrap in damage:
        at = int(share * len(text))
        text = text[:at] + scrap + text[at + cut :]
    assert outcome(lambda: centrode.loads(text))


@settings(max_examples=500)
@given(SOURCES, st.randoms(use_true_random=False), VALUES)
def test_any_value_anywhere_raises_only_our_error(name, random, value):
    definition = table = example(name)
    path = []
    while isinstance(table, dict | list) and table and (not path or random.random() < 0.8):
        path.append(random.choice(list(table) if isinstance(table, dict) else range(len(table))))
        table = table[path[-1]]
    assert outcome(lambda: centrode.build(edited(definition, path, value)))


@settings(max_examples=500)
@given(
    st.lists(
        st.sampled_from([*"+-*/^(),.t 09e²_", "**", "sin", "max(", "pi", "1e308", "ж", "٣"]),
        max_size=12,
    )
)
def test_any_expression_is_evaluated_or_refused(tokens):
    try:
        tree = parse("".join(tokens))
    except centrode.InputError as error:
        assert "cannot read" in str(error)
    else:
        assert len(tree.jet(dict.fromkeys(tree.names(), (0.0, 1.0, 0.0)))) == 3

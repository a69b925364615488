"""Whatever a spatial handout prints is true, and leads to the solver's answers."""

import re
from functools import cache

import numpy as np
import pytest
from numpy.testing import assert_allclose

import centrode
from centrode.kinematics_core.export import spatial_handout
from support import spatial_specimens as specimens
from support.language import bracketed, untranslated
from support.mechanisms import SPATIAL_EXAMPLES
from support.printed_equations import Rounded, Sheet, members, page_of
from support.spatial_cases import stewart_platform
from support.spatial_generator import CHAINS, WHEELS, generated_in_space

SPECIMENS = {
    "sleeve": specimens.sleeve_on_an_arm(),
    "ladder": specimens.ladder(),
    "table": specimens.block_on_a_tilting_table(),
    "table-inverted": {**specimens.block_on_a_tilting_table(), "ground": "nut"},
    "ladder-inverted": {**specimens.ladder(), "ground": "plate"},
    "planetary": specimens.planetary(),
    "loose-spur": specimens.gears_without_a_carrier("z"),
    "loose-bevel": specimens.gears_without_a_carrier("x"),
    "wobbling": specimens.wheel_on_a_wobbling_plate(),
    "bent-rod": specimens.bent_rod(),
    "parallelogram": specimens.parallelogram(),
    "near-limit": specimens.collars(specimens.TOP_OF_COLLAR - 1e-4, -1e-5),
    "stewart": stewart_platform([f"0.1*sin({k % 2 + 1}*t + {k})" for k in range(6)]),
}
NAMES = [*SPATIAL_EXAMPLES, *SPECIMENS]
TIME = 0.37


@cache
def mechanism_of(name):
    return centrode.build(SPECIMENS[name]) if name in SPECIMENS else centrode.load(name)


def without_figures(mechanism, time):
    return "\n".join(spatial_handout.lines(mechanism, time, lambda overlays: ""))


@cache
def sheet_of(name, time=TIME):
    return Sheet(without_figures(mechanism_of(name), time))


def false_equations(sheet):
    found = []
    for equation in sheet.page.all("div", "equation"):
        first, *others = map(sheet.worth, members(equation))
        if not all(first.agrees(each) for each in others):
            found.append(equation.text)
    return found


def printed_systems(sheet):
    """For each solution: its unknowns, and the rows before it as (use, coefficients, right)."""
    rows = []
    for element in sheet.page.all():
        if element.tag == "h3":
            rows = []
        elif element.tag == "tr" and element.kind:
            rows.append((element.kind, *members(next(element.all("div", "equation")))))
        elif element.kind == "solution":
            unknowns = []
            for symbol in element.all("var"):
                parts = [f"{symbol.text[:-1]},{axis})" for axis in "xyz"]
                unknowns += parts if any(symbol.all("b")) else [symbol.text]

            def coefficient(side, unknown, unknowns=unknowns):
                assert {each.text for each in side.all("var")} <= set(unknowns)
                unit = lambda name: Rounded(np.array(float(name == unknown)), np.zeros(()))  # noqa: E731
                return float(sheet.worth(side, unit).value)

            yield (
                unknowns,
                [
                    (use, [coefficient(left, k) for k in unknowns], float(sheet.worth(right).value))
                    for use, left, right in rows
                ],
            )


def printed_name(letter, name):
    index = re.sub(r"^(.)(\d+)$", r"\1_(\2)", name) if letter in "va" else name
    return f"{letter}_({index})"


def assert_the_solvers(sheet, mechanism, time):
    motion = centrode.solve(mechanism, time)
    fixed = mechanism.links[mechanism.ground].points
    wanted = [
        (printed_name(letter, name), rate(name)[0])
        for letter, rate, names in (
            ("v", motion.velocity, set(mechanism.point_names) - set(fixed)),
            ("a", motion.acceleration, set(mechanism.point_names) - set(fixed)),
            ("ω", motion.omega, mechanism.moving_links),
            ("ε", motion.epsilon, mechanism.moving_links),
        )
        for name in names
    ]
    for link in mechanism.moving_links:
        point, direction, pitch = (each[0] for each in motion.screw_axis(link))
        if np.linalg.norm(motion.omega(link)[0]) > 1e-9:
            wanted += [(f"n_({link})", direction), (f"p_({link})", pitch)]
            along = np.cross(sheet.values[f"ρ_({link})"].value - point, direction)
            assert np.abs(along).max() < 2e-4 * (mechanism.size + np.abs(point).max())
        else:
            assert f"n_({link})" not in sheet.values
    for name, value in wanted:
        assert_allclose(sheet.values[name].value, value, rtol=5.1e-5, atol=1e-6, err_msg=name)


@pytest.mark.parametrize("name", NAMES)
def test_every_printed_equation_holds_to_its_rounding(name):
    assert len(list(sheet_of(name).page.all("div", "equation"))) > 10
    assert false_equations(sheet_of(name)) == []


def assert_solved_as_printed(sheet):
    for unknowns, rows in printed_systems(sheet):
        matrix, right = zip(*((row, b) for use, row, b in rows if use == "solves"), strict=True)
        printed = np.array([sheet.symbol(each).value for each in unknowns])
        # The unknowns differ in kind, so each is judged by its share in the equations.
        weights = np.abs(matrix).max(0)
        miss = (np.linalg.solve(matrix, right) - printed) * weights
        assert np.abs(miss).max() <= 2e-3 * np.abs(printed * weights).max()
        for use, row, b in rows:
            assert (use == "empty") == (not any(row) and not b)


@pytest.mark.parametrize("name", NAMES)
def test_the_printed_components_give_the_printed_solution(name):
    assert_solved_as_printed(sheet_of(name))


@pytest.mark.parametrize(("seed", "part"), list(enumerate(CHAINS)))
def test_so_it_is_with_any_mix_of_pairs(seed, part):
    parts = [part, WHEELS[seed % len(WHEELS)]]
    mechanism = centrode.build(generated_in_space(seed, parts) | {"view": {"duration": 1e-3}})
    sheet = Sheet(without_figures(mechanism, 0.0))
    assert false_equations(sheet) == []
    assert_solved_as_printed(sheet)
    assert_the_solvers(sheet, mechanism, 0.0)


@pytest.mark.parametrize("name", NAMES)
def test_the_answers_are_the_solvers(name):
    assert_the_solvers(sheet_of(name), mechanism_of(name), TIME)


@pytest.mark.parametrize(
    ("right", "wrong"),
    [
        ("<span>×</span>", "<span>·</span>"),
        ("<span>+</span>", "<span>−</span>"),
        ("<span>2<", "<span>3<"),
    ],
)
def test_the_reader_would_notice_a_false_equation(right, wrong):
    page = without_figures(mechanism_of("table"), TIME)
    with pytest.raises(AssertionError):
        assert not false_equations(Sheet(page.replace(right, wrong)))


@pytest.mark.parametrize(("name", "redundant"), [("hooke-joint", 3), ("sarrus", 1), ("rssr", 0)])
def test_as_many_equations_are_called_redundant_as_the_loop_has(name, redundant):
    uses = [use for _, rows in printed_systems(sheet_of(name)) for use, _, _ in rows]
    # Once for the velocities, and once for the accelerations.
    assert len(uses) - uses.count("solves") == 2 * redundant
    assert ("redundant. Without" in sheet_of(name).page.text) == bool(redundant)


@pytest.mark.parametrize(
    ("name", "formula"),
    [
        ("rssr", "(v_(B)−v_(A))·r_(AB)=0"),
        ("rssr", "ω_(rod) · r_(AB) = 0"),
        ("rssr", "a_(B)=ε_(rocker)×r_(O_(2)B)+ω_(rocker)×(ω_(rocker)×r_(O_(2)B))"),
        ("gimbal", "ε_(inner)=ε_(outer)+θ″_(2)e_(2)+ω_(outer)×θ′_(2)e_(2)"),
        ("planetary", "keep their directions in arm, so Willis's relation"),
        ("sleeve", "The last term is the Coriolis acceleration"),
        ("loose-spur", "no link carries both axes"),
        ("loose-bevel", "no link carries both axes"),
        ("sarrus", "topIt translates at this instant"),
        ("rolling-cone", "coneFrom its point at C. The pitch is 0"),
    ],
)
def test_it_has_the_textbooks_steps(name, formula):
    assert formula in sheet_of(name).page.text.replace("\n", "")


def test_at_a_change_point_it_says_that_the_equations_do_not_decide():
    mechanism = centrode.build(specimens.parallelogram(start=30))
    time = np.radians(60) / 2
    sheet = Sheet(without_figures(mechanism, time))
    assert "This position is singular" in sheet.page.text
    assert "singular" not in sheet_of("parallelogram").page.text
    assert false_equations(sheet) == []
    assert_allclose(sheet.values["ω_(follower)"].value, [0, 2, 0])


def test_the_notation_is_the_views_and_the_units_are_the_files():
    view = {"notation": ["alpha", "w", "comma"]}
    sheet = Sheet(without_figures(centrode.build({**SPECIMENS["table"], "view": view}), TIME))
    assert false_equations(sheet) == []
    assert not re.search(r"\d\.\d|ε|a_\(", "".join(each.text for each in sheet.page.all("body")))
    wanted = {"v_(P)": "cm/s", "w_(P)": "cm/s²", "α_(nut)": "rad/s²", "p_(nut)": "cm/rad"}
    assert wanted.items() <= sheet.units.items()


def test_names_are_not_taken_for_markup():
    tables = specimens.collars()
    tables["links"]["<b>&"] = tables["links"].pop("rod")
    page = page_of(without_figures(centrode.build(tables), 0.0))
    assert "<b>& keeps its length between A and B." in page.text


def test_every_word_comes_from_the_catalogue():
    with bracketed():
        page = page_of(without_figures(mechanism := mechanism_of("wobbling"), TIME))
    sentences = [each.text for tag in ("h2", "h3", "p", "th", "td") for each in page.all(tag)]
    assert len(sentences) > 100
    left = [word for each in sentences for word in untranslated(each, mechanism.link_names)]
    assert [word for word in left if len(word) > 2] == []


def test_the_whole_page_has_its_figures(tmp_path):
    text = centrode.explain("rod-on-two-collars", tmp_path / "page.html", time=TIME)
    assert (tmp_path / "page.html").read_text("utf-8") == text
    assert len(list(page_of(text).all("svg"))) == 4
    ids = re.findall(r' id="([^"]+)"', text)
    assert len(ids) == len(set(ids))
    assert false_equations(Sheet(text)) == []

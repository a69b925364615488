"""Spatial mechanisms that are not among the examples, and what is wrong with their machines."""

import numpy as np

import centrode
from centrode.kinematics_core.figures.spatial.machine.assembly import make_machine
from centrode.kinematics_core.spatial.solver.solved import cycle_of, solver_of, sweep_of

from .shell_clashes import bodies_of, clashes, flaws, floating, loose_shells
from .spatial_cases import hinges, in_space, stewart_platform
from .spatial_generator import random_axes

TURN = {"turn": "crank", "speed": 1}
# Of the machine's size: a depth that is only rounding, and the widest gap of a fit.
_TOLERANCE, _GAP = 5e-5, 2.5e-3


def machine_of(definition):
    """With its sweep."""
    mechanism = centrode.build(definition)
    sweep = sweep_of(solver_of(mechanism), cycle_of(mechanism))
    return make_machine(sweep), sweep


def faults(machine, sweep, poses=6):
    """By the independent checker, at moments that need not be among those of the sweep."""
    mechanism = sweep.mechanism
    cycle = cycle_of(mechanism)
    times = np.arange(poses) * 0.618034 % 1 * cycle.duration
    bodies = bodies_of(machine, cycle.motion(solver_of(mechanism), times))
    size = np.ptp(np.vstack([s.corners for own in machine.links.values() for s in own]), 0).max()
    found = {
        "flawed": [(n, flaw) for n, b in bodies.items() for s in b.shells for flaw in flaws(s)],
        "clashing": clashes(bodies, _TOLERANCE * size),
        "in pieces": [name for name, body in bodies.items() if loose_shells(body, _GAP * size)],
        "floating": floating(bodies, mechanism.ground, _GAP * size),
        "under the floor": [
            name
            for name, body in bodies.items()
            for shell in body.shells
            if ((shell.corners @ body.axes)[..., 2].T + body.places[:, 2]).min()
            < machine.floor - _TOLERANCE * size
        ],
    }
    return {kind: each for kind, each in found.items() if each}


def by_table(rows, drive, closed=False):
    """Rows of a, alpha and further keys."""
    rows = [{"a": a, "alpha": alpha, **dict(*more)} for a, alpha, *more in rows]
    return {"dh": [{"rows": rows} | ({"closed": True} if closed else {"end": "P"})], "drive": drive}


def rccc():
    rows = [(20, 30), *((a, t, {"pair": "C"}) for a, t in ((40, 55), (30, 45), (50, 60)))]
    return by_table(rows, [{"turn": "link1", "speed": 2}], closed=True)


def bricard():
    rows = [(100, 90 * (-1) ** n, {} if n else {"theta": 30}) for n in range(6)]
    return by_table(rows, [{"turn": "link1", "law": "35*sin(t)"}], closed=True)


def six_axis_arm():
    rows = [(0, 90, {"d": 160}), (420, 0), (390, 0), (0, 90, {"d": 130})]
    rows += [(0, -90, {"d": 110}), (0, 0, {"d": 110})]
    laws = "70*sin(t)", "70+20*sin(t)", "-70+30*cos(t)", "40*sin(t)", "80+30*sin(t)", "90*cos(t)"
    return by_table(rows, [{"turn": f"link{n}", "law": law} for n, law in enumerate(laws, 1)])


def platform():
    return stewart_platform([f"0.2*sin(t + {k})" for k in range(6)])


def tilted_four_bar(seed):
    axes = random_axes(seed)
    flat = {"O": (0, 0), "A": (15, 26), "B": (105, 70), "C": (100, 0), "P": (45, 85)}
    points = {name: np.array(place) @ axes[:2] for name, place in flat.items()}
    links = {"ground": "O C", "crank": "O A", "coupler": "A B P", "rocker": "C B"}
    return in_space(points, links, TURN, hinge=hinges(**dict.fromkeys("OABC", axes[2])))


def random_rssr(seed):
    """It swings between its limits if its crank cannot go round."""
    random, (one, other) = np.random.default_rng(seed), map(random_axes, (seed, seed + 1000))
    pivot = 130 * random_axes(seed + 2000)[0]
    ends = random.uniform(25, 45) * one[0], pivot + random.uniform(60, 100) * other[0]
    points = {"O": np.zeros(3), "A": ends[0], "B": ends[1], "C": pivot}
    links = {"ground": "O C", "crank": "O A", "rod": "A B", "rocker": "C B"}
    return in_space(points, links, TURN, hinge=hinges(O=one[2], C=other[2]))


def hooke_by_table(degrees):
    far = 100 * np.array([np.cos(np.radians(degrees)), np.sin(np.radians(degrees)), 0])
    points = {"O": (0, 0, 0), "I": (-100, 0, 0), "J": far}
    links = {"ground": "I J", "crank": "I O", "output": "J O"}
    axes = ["z", [-far[1], far[0], 0]]
    joint = {"at": "O", "links": ["crank", "output"], "axes": axes}
    return in_space(points, links, TURN, hinge=hinges(I=(1, 0, 0), J=far), universal=[joint])


def lead_screw():
    points = {"O": (0, 0, 0), "N": (60, 0, 0), "E": (150, 0, 0)}
    return in_space(
        points,
        {"ground": "O E", "crank": "O E", "nut": "N"},
        {"turn": "crank", "law": "500*sin(t)"},
        hinge=hinges(O=(1, 0, 0), E=(1, 0, 0)),
        slider=[{"link": "nut", "axis": "x"}],
        screw=[{"link": "nut", "on": "crank", "axis": "x", "lead": 10}],
    )


def swash_plate():
    return in_space(
        {"O": (0, 0, 0), "P": (30, 0, 20)},
        {"ground": "O", "crank": "O", "shoe": "P", "piston": "P"},
        TURN,
        hinge=hinges(O=(0, 0, 1)),
        slider=[{"link": "piston", "axis": "z"}],
        face=[{"link": "shoe", "on": "crank", "normal": [0.25, 0, 1]}],
    )


def tripod():
    """Three rods share one ball."""
    points = {"A": (1, 0, 0), "B": (-0.5, 0.8, 0), "C": (-0.5, -0.8, 0), "P": (0, 0, 1.5)}
    links = {"ground": "B C", "foot": "A", "first": "A P", "second": "B P", "third": "C P"}
    drive = {"slide": "foot", "law": "0.3*sin(t)"}
    return in_space(points, links, drive, slider=[{"link": "foot", "axis": "x"}])


def leaning_rod(floor=0.0):
    """A ladder between a wall and a floor, whose groove lies so far beside the wall's."""
    return {
        "points": {"A": [0, 0, 4], "B": [3, floor, 0]},
        "links": {"rod": {"points": ["A", "B"]}},
        "slot": [{"point": "A", "axis": "z"}, {"point": "B", "axis": "x"}],
        "drive": [{"move": "B", "axis": "x", "law": "1.97*sin(t)"}],
    }


def wheel_on_a_straight_track():
    return {
        "points": {"C": [0, 0, 30], "M": [0, 0, 60]},
        "links": {"car": {"points": ["C"]}, "wheel": {"points": ["C", "M"]}},
        "hinge": hinges(C=(-1, 2, 0)),
        "slider": [{"link": "car", "axis": [2, 1, 0]}],
        "roll": [{"link": "wheel", "centre": "C", "radius": 30, "axis": [-1, 2, 0], "normal": "z"}],
        "drive": [{"slide": "car", "law": "90*sin(t)"}],
    }


def worm_on_a_sleeve():
    points = {"W": (-20, 0, 0), "C": (0, 0, -80), "M": (60, 0, -80)}
    mesh = {"links": ["worm", "wheel"], "centres": ["W", "C"], "teeth": [2, 30], "module": 4}
    return in_space(
        points,
        {"ground": "C", "worm": "W", "wheel": "C M"},
        [{"turn": "worm", "speed": 3}, {"slide": "worm", "law": "0*t"}],
        hinge=hinges(C=(0, 1, 0)),
        sleeve=[{"link": "worm", "axis": "x"}],
        gear=[mesh | {"axes": ["x", "y"]}],
    )


def flywheel_on_a_long_shaft():
    points, links = {"O": (0, 0, 0), "P": (20, 0, 80)}, {"ground": "O", "arm": "O", "top": "O P"}
    drives = [{"turn": "arm", "law": "20*sin(t)"}, {"turn": "top", "on": "arm", "speed": 3}]
    pins = [("x", ["arm", "ground"]), ("z", ["top", "arm"])]
    return in_space(
        points, links, drives, hinge=[{"at": "O", "axis": a, "links": n} for a, n in pins]
    )

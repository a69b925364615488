"""Small spatial mechanisms, as tables, for what the cases in cases/spatial do not have."""

import math

from support.spatial_cases import hinges, in_space


def tables(points, links, drive, **pairs):
    return in_space(points, links, drive, unit="cm", **pairs)


def parallelogram(start=0):
    """Upright as drawn, so that it is flat with the crank at 90° and 270°."""
    return tables(
        {"O": [0, 0, 0], "A": [0, 0, 2], "B": [5, 0, 2], "Q": [5, 0, 0]},
        {"ground": "O Q", "crank": "O A", "coupler": "A B", "follower": "Q B"},
        [{"turn": "crank", "speed": 2, "start": start}],
        hinge=hinges(O="y", A="y", B="y", Q="y"),
    )


def collars(start=0.0, speed=-0.6):
    """y² + z² = 45 for the travels of the two collars, which are at 6 and 3 as drawn."""
    return tables(
        {"A": [0, 0, 3], "B": [2, 6, 0]},
        {"upper": "A", "rod": "A B", "lower": "B"},
        [{"slide": "upper", "speed": speed, "start": start}],
        slider=[{"link": "upper", "axis": "z"}, {"link": "lower", "axis": "y"}],
    )


TOP_OF_COLLAR = math.sqrt(45) - 3


def sleeve_on_an_arm():
    """A crank's ball drags a rod through a sleeve that swivels on a universal joint. The sleeve
    is listed as riding on the rod, so that the rod is reached from its rider."""
    return tables(
        {"O": [0, 0, 0], "A": [2, 0, 1], "Q": [1, 6, 3], "S": [1, 6, 3]},
        {"ground": "O Q", "crank": "O A", "rod": "A", "sleeve": "Q S"},
        [{"turn": "crank", "speed": 2, "acceleration": 0.5}],
        hinge=hinges(O=[0, 1, 3]),
        universal=[{"at": "Q", "links": ["ground", "sleeve"], "axes": ["z", [6, 1, 0]]}],
        slider=[{"link": "sleeve", "on": "rod", "axis": ["A", "Q"]}],
    )


def ladder():
    """A plate on a line and two planes, with a point of its own that is driven."""
    return tables(
        {"A": [0, 0, 4], "B": [3, 1, 0], "C": [0, 3, 1], "M": [1, 1, 2]},
        {"plate": "A B C M"},
        [{"move": "M", "axis": [1, 0, -1], "law": "0.3*sin(2*t)"}],
        slot=[
            {"point": "A", "axis": "z"},
            {"point": "B", "axis": [1, 0.2, 0]},
            {"point": "C", "normal": "x"},
        ],
    )


def block_on_a_tilting_table():
    """A face, a slot and a screw whose travel is driven, all on carriers that turn."""
    return tables(
        {"O": [0, 0, 0], "P": [2, 1, 1], "R": [3, 2, 1], "N": [2, 1, 3], "T": [1, 1, 4]},
        {"ground": "O", "table": "O", "block": "P R", "nut": "N T"},
        [
            {"turn": "table", "law": "20*sin(t + 0.4)"},
            {"move": "P", "axis": "x", "law": "sin(t)/2"},
            {"move": "R", "axis": [0, 1, 0.2], "law": "sin(2*t)/4"},
            {"slide": "nut", "law": "sin(3*t + 1)"},
        ],
        hinge=hinges(O=[1, 1, 0]),
        face=[{"link": "block", "on": "table", "normal": "z"}],
        slot=[{"point": "P", "on": "table", "normal": [1, -2, 0]}],
        screw=[{"link": "nut", "on": "block", "axis": [0, 1, 2], "lead": -1.5}],
    )


def planetary():
    return tables(
        {"O": [0, 0, 0], "S": [0, 0, 1], "G": [0, 0, 2], "C": [3, 0, 1], "M": [4, 0, 1]},
        {"ground": "O S G", "arm": "O C", "sun": "S", "planet": "C M"},
        [{"turn": "sun", "speed": 3, "acceleration": 1}],
        hinge=hinges(O="z", S="-z", C="-z"),
        gear=[
            {"links": ["sun", "planet"], "centres": ["S", "C"], "teeth": [20, 10]},
            {
                "links": ["planet", "ground"],
                "centres": ["C", "G"],
                "teeth": [10, 40],
                "axes": ["z", "z"],
                "internal": True,
            },
        ],
    )


def gears_without_a_carrier(axis):
    """The second wheel rides on an arm that swings by itself, so that no link keeps the mesh's
    lines. With the `axis` z they are spur gears, and else bevel gears."""
    return tables(
        {"O": [0, 0, -2], "Q": [0, 0, 0] if axis != "z" else [1, 1, 0], "C": [3, 0, 0]},
        {"ground": "O Q", "pinion": "O", "arm": "Q C", "wheel": "C"},
        [{"turn": "pinion", "speed": 2}, {"turn": "arm", "law": "15*sin(2*t + 0.3)"}],
        hinge=hinges(O="z", Q="z" if axis == "z" else [0, 1, 2], C=axis),
        gear=[{"links": ["pinion", "wheel"], "centres": ["O", "C"], "teeth": [14, 21]}],
    )


def wheel_on_a_wobbling_plate():
    """Both the wheel's axis and the plane's normal move."""
    return tables(
        {"O": [0, 0, 0], "Q": [0, 0, 3], "C": [4, 0, 2], "K": [4, 0, 4]},
        {"ground": "O Q", "plate": "O", "arm": "Q C", "wheel": "C K"},
        [{"turn": "plate", "speed": 1.5}, {"turn": "arm", "speed": -1, "acceleration": 0.4}],
        hinge=hinges(O="z", Q=[0.1, 0.2, 1], C=[-1, 0, 0.2]),
        roll=[
            {
                "link": "wheel",
                "centre": "C",
                "radius": 2,
                "axis": [1, 0, -0.2],
                "on": "plate",
                "normal": [0.2, 0.1, 1],
            }
        ],
    )


def bent_rod():
    """It is held by two balls, and has a point off their line."""
    made = collars()
    made["points"]["M"] = [3, 2, 3]
    made["links"]["rod"]["points"].append("M")
    return made

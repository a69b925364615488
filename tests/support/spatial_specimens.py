"""Small spatial mechanisms, as tables, for what the cases in cases/spatial do not have."""

import math
from pathlib import Path

CASES = Path(__file__).parents[1] / "cases" / "spatial"
CASE_NAMES = sorted(path.stem for path in CASES.glob("*.toml"))


def tables(points, links, drive, **pairs):
    """Each link's points are given as one string, with spaces between."""
    links = {name: {"points": own.split()} for name, own in links.items()}
    return {"unit": "cm", "points": points, "links": links, "drive": drive, **pairs}


def hinges(**axes):
    return [{"at": point, "axis": axis} for point, axis in axes.items()]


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

"""Spatial definitions for the tests."""

import math
import tomllib
from pathlib import Path

import numpy as np

CASES = Path(__file__).parents[1] / "cases" / "spatial"


def spatial_case(name, /, **changes):
    return tomllib.loads((CASES / f"{name}.toml").read_text("utf-8")) | changes


def in_space(points, links, drive, **tables):
    """`links` give their points as words."""
    return {
        "points": {name: np.asarray(place, float).tolist() for name, place in points.items()},
        "links": {name: {"points": words.split()} for name, words in links.items()},
        "drive": drive if isinstance(drive, list) else [drive],
        **tables,
    }


def hinges(**axes):
    return [{"at": at, "axis": np.asarray(axis).tolist()} for at, axis in axes.items()]


def on_sphere(longitude, latitude):
    across, up = map(math.radians, (longitude, latitude))
    return np.array(
        [math.cos(across) * math.cos(up), math.sin(across) * math.cos(up), math.sin(up)]
    )


def spherical_loop(o, a, b, c, **law):
    points = dict(zip("OABC", (o, a, b, c), strict=True))
    links = {"ground": "O C", "crank": "O A", "coupler": "A B", "rocker": "B C"}
    return in_space(points, links, {"turn": "crank", "speed": 1} | law, hinge=hinges(**points))


def stewart_platform(laws):
    """Six telescopic legs, each between two balls."""
    points, links, sliders = {}, {"ground": "", "top": ""}, []
    for k in range(6):
        foot = 2 * on_sphere(120 * (k // 2) + (-15, 15)[k % 2], 0)
        head = on_sphere(120 * (k // 2) + (-45, 45)[k % 2], 0) + np.array([0, 0, 2])
        points |= {f"F{k}": foot, f"H{k}": head}
        links["ground"] += f" F{k}"
        links["top"] += f" H{k}"
        links |= {f"barrel{k}": f"F{k}", f"ram{k}": f"H{k}"}
        sliders.append({"link": f"ram{k}", "on": f"barrel{k}", "axis": (head - foot).tolist()})
    drives = [{"slide": f"ram{k}", "law": law} for k, law in enumerate(laws)]
    return in_space(points, links, drives, slider=sliders)

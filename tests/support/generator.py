"""Random mechanisms. Any drawing is an exact pose, so groups are simply drawn at random."""

import copy
import math
import random

from support.mechanisms import xy


class Drawing:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.points, self.links = {}, {"ground": []}
        self.tables = {"slider": [], "slot": [], "roll": [], "gear": []}
        self.latest = self.link(self.point("ground", 0j), self.point(None, self.near(0j, 0.3)))

    def near(self, place, distance):
        turn = self.random.uniform(0, math.tau)
        return place + distance * self.random.uniform(0.7, 1.3) * complex(
            math.cos(turn), math.sin(turn)
        )

    def point(self, link=None, place=None):
        name = f"P{len(self.points)}"
        self.points[name] = self.near(0j, self.random.uniform(0.6, 3)) if place is None else place
        if link:
            self.links[link].append(name)
        return name

    def link(self, *points):
        name = f"L{len(self.links)}"
        self.links[name] = list(points)
        return name

    def slide(self, link, on):
        self.tables["slider"].append({"link": link, "on": on, "angle": self.random.uniform(0, 360)})


def rrr(d, moving, other):
    pin = d.point()
    d.link(d.point(other), pin)
    return d.link(d.point(moving), pin)


def rrp(d, moving, other):
    pin = d.point()
    hinged, carrier = d.random.sample([moving, other], 2)
    d.slide(d.link(d.point(), pin), carrier)
    return d.link(d.point(hinged), pin)


def rpr(d, moving, other):
    lever = d.link(d.point(other), d.point())
    d.slide(d.link(d.point(moving)), lever)
    return lever


def prp(d, moving, other):
    pin = d.point()
    d.slide(d.link(pin), moving)
    ram = d.link(d.point(), pin)
    d.slide(ram, other)
    return ram


def rpp(d, moving, other):
    yoke = d.link(d.point())
    hinged, carrier = d.random.sample([moving, other], 2)
    d.slide(yoke, carrier)
    d.slide(*d.random.sample([d.link(d.point(hinged)), yoke], 2))
    return yoke


def triad(d, moving, other, third="pin"):
    corners = [d.point() for _ in range(3)]
    d.link(d.point(moving), corners[0])
    d.link(d.point(other), corners[1])
    if third == "pin":
        d.link(d.point("ground"), corners[2])
    elif third == "slider":
        d.slide(d.link(corners[2]), "ground")
    else:
        d.tables["slot"].append({"point": corners[2], "on": other, "around": d.point(other)})
    return d.link(*corners)


def closed_four(d, moving, other):
    a, b, c, e = (d.point() for _ in range(4))
    d.link(d.point(moving), a, b)
    d.link(a, c)
    d.link(b, e)
    return d.link(d.point(other), c, e)


def slotted_lever(d, moving, other):
    lever = d.link(d.point(other), d.point())
    d.tables["slot"].append(
        {"point": d.point(moving), "on": lever, "angle": d.random.uniform(0, 180)}
    )
    return lever


def wheel(d, moving, other):
    centre = d.point()
    disc = d.link(centre, d.point())
    d.link(d.point(moving), centre)
    track = d.random.choice(
        [{"angle": d.random.uniform(0, 360)}, {"around": d.point(other), "inside": True}]
    )
    d.tables["roll"].append({"link": disc, "centre": centre, "radius": 0.5, "on": other, **track})
    return disc


def gear(d, moving, other):
    axle = d.point(other)
    driven = d.link(axle, d.point())
    mesh = {"links": [moving, driven], "centres": [d.point(moving), axle], "teeth": [20, 40]}
    d.tables["gear"].append({**mesh, "internal": d.random.random() < 0.5})
    return driven


GROUPS = {
    "RRR": rrr, "RRP": rrp, "RPR": rpr, "PRP": prp, "RPP": rpp, "triad": triad,
    "triad with slider": lambda *given: triad(*given, "slider"),
    "triad with arc slot": lambda *given: triad(*given, "slot"),
    "closed four": closed_four, "slot": slotted_lever, "wheel": wheel, "gear": gear,
}  # fmt: skip


def generated(seed, kinds):
    drawing = Drawing(seed)
    crank = drawing.latest
    for kind in kinds:
        other = drawing.random.choice(["ground", "ground", *({crank} - {drawing.latest})])
        drawing.latest = GROUPS[kind](drawing, drawing.latest, other)
    return {
        "points": {name: xy(place) for name, place in drawing.points.items()},
        "links": {name: {"points": points} for name, points in drawing.links.items()},
        **drawing.tables,
        "drive": [{"turn": crank, "speed": 1}],
    }


def transformed(definition, scale, shift, shuffler):
    """The same mechanism at another size and place, with its tables in another order."""
    result = copy.deepcopy(definition)
    result["points"] = {
        name: xy(complex(*place) * scale + shift) for name, place in result["points"].items()
    }
    for roll in result.get("roll", []):
        roll["radius"] *= scale
    for key, table in result.items():
        entries = list(table.items()) if isinstance(table, dict) else table
        shuffler.shuffle(entries)
        result[key] = dict(entries) if isinstance(table, dict) else entries
    return result

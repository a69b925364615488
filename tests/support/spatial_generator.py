"""Random spatial mechanisms, and planar ones set in a tilted plane. Any drawing is an exact
pose."""

import math
from collections import defaultdict

import numpy as np

# Chains of pairs that have no freedom left between two links. R is a hinge, P a slider, H a screw,
# C a sleeve, U a universal joint, S a ball, E a face, L a point on a line and F one in a plane.
CHAINS = (
    "RSS", "PSS", "HSS", "RUS", "UPS", "RCS", "CSP", "CCC", "RRRS", "HRUC", "RUE", "RF", "HF", "CL",
    "RPL", "UUC", "RRRRRR",
)  # fmt: skip
WHEELS = ("spur", "bevel", "worm", "roll")


class SpaceDrawing:
    def __init__(self, seed):
        self.random = np.random.default_rng(seed)
        self.points, self.links, self.tables = {}, {"ground": []}, defaultdict(list)

    def vector(self):
        return self.random.normal(size=3)

    def point(self, *links, place=None):
        name = f"P{len(self.points)}"
        self.points[name] = self.vector() if place is None else place
        for link in links:
            self.links[link].append(name)
        return name

    def link(self):
        self.links[name := f"L{len(self.links)}"] = []
        return name

    def add(self, table, **keys):
        self.tables[table].append({k: np.asarray(v).tolist() for k, v in keys.items()})

    def pair(self, kind, link, on):
        if kind in "RU":
            axes = (
                {"axis": self.vector()} if kind == "R" else {"axes": [self.vector(), self.vector()]}
            )
            self.add(
                "hinge" if kind == "R" else "universal",
                at=self.point(link, on),
                links=[link, on],
                **axes,
            )
        elif kind == "S":
            self.point(link, on)
        elif kind in "LF":
            self.add(
                "slot",
                point=self.point(link),
                on=on,
                **{"axis" if kind == "L" else "normal": self.vector()},
            )
        else:
            if not self.links[link]:
                self.point(link)
            table = {"P": "slider", "C": "sleeve", "H": "screw", "E": "face"}[kind]
            lead = {"lead": self.random.choice([-3.0, 2.0])} if kind == "H" else {}
            self.add(
                table,
                link=link,
                on=on,
                **{"normal" if kind == "E" else "axis": self.vector()},
                **lead,
            )

    def driven(self, on):
        kind, link = self.random.choice(list("RRRPHC")), self.link()
        self.pair(kind, link, on)
        self.point(link)
        for key in {"P": ["slide"], "C": ["turn", "slide"]}.get(kind, ["turn"]):
            self.add(
                "drive", **{key: link}, on=on, speed=self.random.uniform(0.3, 1), acceleration=0.2
            )
        return link

    def chain(self, kinds, start, end):
        links = [start, *(self.link() for _ in kinds[1:]), end]
        for kind, *both in zip(kinds, links, links[1:], strict=False):
            self.pair(kind, *(both if self.random.random() < 0.5 else both[::-1]))
        for link in links[1:-1]:
            if self.random.random() < 0.7 or not self.links[link]:
                self.point(link)
        return links[1]

    def wheel(self, form, carrier):
        """On a bearing of the carrier. Its mate is a driven gear there, or the ground's plane."""
        wheel, place, axis = self.link(), self.vector(), self.vector()
        centre = self.point(wheel, carrier, place=place)
        self.add("hinge", at=centre, axis=axis)
        self.point(wheel)
        if form == "roll":
            self.add("roll", link=wheel, centre=centre, radius=0.8, axis=axis, normal=self.vector())
            return wheel
        mate, own = self.link(), axis if form == "spur" else self.vector()
        hub = self.point(mate, carrier, place=place + axis + own if form == "bevel" else None)
        self.add("hinge", at=hub, axis=own)
        self.add("gear", links=[mate, wheel], centres=[hub, centre], teeth=[11, 17])
        self.add("drive", turn=mate, on=carrier, speed=0.7)
        return wheel

    def definition(self):
        return {
            "points": {name: place.tolist() for name, place in self.points.items()},
            "links": {name: {"points": points} for name, points in self.links.items()},
            **self.tables,
        }


def generated_in_space(seed, parts):
    """Each of the `parts` is a chain, a wheel or "drive", and hangs on the one before."""
    drawing = SpaceDrawing(seed)
    latest = drawing.driven("ground")
    carriers = ["ground"]
    for part in parts:
        carriers.append(latest)
        if part == "drive":
            latest = drawing.driven(latest)
        elif part in WHEELS:
            latest = drawing.wheel(part, latest)
        else:
            other = drawing.random.choice([link for link in carriers if link != latest])
            latest = drawing.chain(part, latest, str(other))
    return drawing.definition()


def random_axes(seed):
    """Right-handed, as rows."""
    axes = np.linalg.qr(np.random.default_rng(seed).normal(size=(3, 3)))[0]
    return axes * np.linalg.det(axes)


def tilted(planar, axes, origin):
    """A planar definition of exact points, in the plane through `origin` of the first two axes.
    Its turning drives must start as drawn."""

    def along(degrees):
        return (
            math.cos(math.radians(degrees)) * axes[0] + math.sin(math.radians(degrees)) * axes[1]
        ).tolist()

    made = defaultdict(list, links=planar["links"], drive=planar["drive"])
    made["gear"] = [gear | {"axes": [axes[2].tolist()] * 2} for gear in planar.get("gear", [])]
    made["points"] = {
        k: (origin + np.array(xy) @ axes[:2]).tolist() for k, xy in planar["points"].items()
    }
    for point in planar["points"]:
        first, *others = (k for k, link in planar["links"].items() if point in link["points"])
        made["hinge"] += [
            {"at": point, "axis": axes[2].tolist(), "links": [first, k]} for k in others
        ]
    for name in ("slider", "slot"):
        for table in planar.get(name, []):
            keys = {key: value for key, value in table.items() if key != "angle"}
            made[name].append({**keys, "axis": along(table["angle"])})
    return dict(made)

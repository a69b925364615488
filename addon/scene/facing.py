"""The Geometry Nodes that turn annotations and curves to the camera.

An object keeps its true place in the world, and only its mesh moves. Each corner is projected as
the scene's camera sees it, set off from there in sheet units, and put back on its line of sight:
at its own depth for a curve of the world, and for an annotation just before the whole world. The
camera is read through the sheet that rides on it, so this holds wherever the user takes it; see
`following`.
"""

from __future__ import annotations

from functools import partial
from typing import Any

from ...kinematics_core.figures.depth import SHEET_LIFT
from ...kinematics_core.figures.figure import Figure
from ...kinematics_core.figures.primitives import Drawn, Line
from .node_trees import FLOAT, OBJECT, VALUE, Recipe, Tree, outside_clip

SHEET, LENS, BOUNDS, LEVEL, RIGHT, UP = "Sheet", "Lens", "Bounds", "Level", "Right", "Up"
_EDGES = "Left Edge", "Lower Edge", "Right Edge", "Upper Edge"
# 1 or −1 for labels that were placed as seen from the front or from behind; 0 for either.
_SIDE = "Side"
# An empty stands for the lens. In the sheet's space it is at the principal point, and its z is this
# number over the focal length, or 0 without perspective.
LENS_HEIGHT = 1e4
# A corner that is nearer to the eye than this share of the sheet's distance counts as there.
_LEAST_W = 0.01
# In sheet units: far outside any picture; and less than any step that can be seen.
_BEYOND, _HAIR = 1e4, 1e-6


def figure_inputs(figure: Figure, drawn: Drawn) -> dict[str, float]:
    """What keeps a primitive tidy through another camera than the figure's."""
    box = (isinstance(drawn, Line) and figure.stage) or figure.picture.grown(_BEYOND)
    edges = box.low.real, box.low.imag, box.high.real, box.high.imag
    camera = figure.camera
    # A spatial mechanism has no plane whose back would mirror the picture.
    is_sideless = camera.moves or figure.view.is_spatial
    side = 0.0 if is_sideless else 1.0 if camera.axes[2, 2] > 0 else -1.0
    return {**dict(zip(_EDGES, edges, strict=True)), _SIDE: side}


class _Sight:
    """In the sheet's space, (x, y, z) is seen at principal + ((x, y) − principal) / w, where
    w = 1 − z / focal length."""

    def __init__(self, tree: Tree) -> None:
        self.tree = tree
        self.sheet = tree.node("GeometryNodeObjectInfo", tree.inputs[SHEET]).outputs
        self.own = tree.itself()["Transform"]
        self.to_sheet = tree.inverse(self.sheet["Transform"])
        self.own_to_sheet = tree.product(self.to_sheet, self.own)
        lens = tree.node("GeometryNodeObjectInfo", tree.inputs[LENS]).outputs["Location"]
        x, y, z = tree.parts(tree.transformed(lens, self.to_sheet))
        self.principal, self.convergence = tree.joined(x, y), tree.math("DIVIDE", z, LENS_HEIGHT)

    def _w(self, z: Any) -> Any:
        math = self.tree.math
        return math("MAXIMUM", math("SUBTRACT", 1, math("MULTIPLY", z, self.convergence)), _LEAST_W)

    def _spread(self, place: Any, factor: Any) -> Any:
        """Its x and y, so many times as far from the principal point."""
        tree = self.tree
        aside = tree.vector("SUBTRACT", place, self.principal)
        return tree.vector("MULTIPLY_ADD", aside, tree.joined(factor, factor), self.principal)

    def depth(self, own: Any) -> Any:
        return self.tree.parts(self.tree.transformed(own, self.own_to_sheet))[2]

    def project(self, own: Any) -> Any:
        place = self.tree.transformed(own, self.own_to_sheet)
        return self._spread(place, self.tree.math("DIVIDE", 1, self._w(self.tree.parts(place)[2])))

    def origin_and_axes(self) -> tuple[Any, Any, Any]:
        """Where the object's origin is seen, and from there its own unit x and y."""
        origin, x, y = (self.project(own) for own in ((0, 0, 0), (1, 0, 0), (0, 1, 0)))
        return origin, *(self.tree.vector("SUBTRACT", end, origin) for end in (x, y))

    def before_world(self) -> Any:
        """A depth behind the sheet, as near to the ball that holds the world as can be."""
        tree = self.tree
        ball = tree.node("GeometryNodeObjectInfo", tree.inputs[BOUNDS]).outputs
        radius = tree.math("DIVIDE", *(tree.parts(each["Scale"])[0] for each in (ball, self.sheet)))
        centre = tree.parts(tree.transformed(ball["Location"], self.to_sheet))[2]
        return tree.math("MINIMUM", tree.math("ADD", centre, radius), -SHEET_LIFT)

    def placed(self, seen: Any, depth: Any, coat: Any = 0.0, geometry: Any = None) -> Any:
        """The geometry with each corner where it is `seen`, at its level before a depth."""
        tree = self.tree
        level = tree.math("ADD", tree.inputs[LEVEL], coat)
        z = tree.math("MULTIPLY_ADD", level, self._w(depth), depth)
        place = tree.vector("ADD", self._spread(seen, self._w(z)), tree.joined(0, 0, z))
        to_own = tree.product(tree.inverse(self.own), self.sheet["Transform"])
        node = tree.node("GeometryNodeSetPosition", geometry or tree.inputs[0])
        tree.tree.links.new(tree.transformed(place, to_own), node.inputs["Position"])
        return node.outputs[0]


def _along(tree: Tree, origin: Any, *terms: tuple[Any, Any]) -> Any:
    """The origin, plus each vector times its number."""
    for vector, number in terms:
        origin = tree.vector("MULTIPLY_ADD", vector, number, origin)
    return origin


def _left_of(tree: Tree, vector: Any) -> Any:
    return tree.vector("CROSS_PRODUCT", (0, 0, 1), vector)


def _line(tree: Tree) -> Any:
    """A corner's x is its share of the line. Its y and its `rigid` part are in sheet units."""
    sight, math = _Sight(tree), tree.math
    origin, span, _ = sight.origin_and_axes()
    length = tree.length(span)
    share, side, _ = tree.parts(tree.position())
    x, y, _ = tree.parts(tree.attribute("rigid", "FLOAT_VECTOR"))
    # An arrow shorter than `least` shrinks as a whole. A line has none, and Blender's x/0 is 0.
    least = tree.attribute("least")
    lacking = math("DIVIDE", math("MAXIMUM", math("SUBTRACT", least, length), 0), least)
    shrink = math("SUBTRACT", 1, lacking)
    ahead = tree.vector("NORMALIZE", span)
    run = math("MULTIPLY_ADD", length, share, math("MINIMUM", math("MULTIPLY", x, shrink), length))
    enter, leave = _within_edges(tree, origin, ahead)
    seen = _along(
        tree,
        origin,
        (ahead, math("MINIMUM", math("MAXIMUM", run, enter), leave)),
        (_left_of(tree, ahead), math("MULTIPLY_ADD", y, shrink, side)),
    )
    return sight.placed(seen, sight.before_world())


def _within_edges(tree: Tree, origin: Any, ahead: Any) -> tuple[Any, Any]:
    """How far from its origin a line enters the box and leaves it; see `Box.span`."""
    left, lower, right, upper = (tree.inputs[name] for name in _EDGES)
    step = tree.vector("ADD", ahead, (_HAIR, _HAIR, 0))
    runs = [
        tree.vector("DIVIDE", tree.vector("SUBTRACT", tree.joined(*corner), origin), step)
        for corner in ((left, lower), (right, upper))
    ]
    enter, leave = (tree.parts(tree.vector(which, *runs))[:2] for which in ("MINIMUM", "MAXIMUM"))
    return tree.math("MAXIMUM", *enter), tree.math("MINIMUM", *leave)


def _facing(tree: Tree, axes: list[Any], side: Any) -> Any:
    """−1 where the plane of these axes is not seen from that side, and else 1."""
    area = tree.math("MULTIPLY", tree.parts(tree.vector("CROSS_PRODUCT", *axes))[2], side)
    return tree.math("MULTIPLY_ADD", tree.math("LESS_THAN", area, 0), -2, 1)


def _label(tree: Tree) -> Any:
    """From the other side the picture is mirrored, and so is the room that was found for it."""
    sight, (x, y, coat) = _Sight(tree), tree.parts(tree.position())
    anchor, *axes = sight.origin_and_axes()
    right = tree.math("MULTIPLY", tree.inputs[RIGHT], _facing(tree, axes, tree.inputs[_SIDE]))
    middle = tree.vector("ADD", anchor, tree.joined(right, tree.inputs[UP]))
    return sight.placed(tree.vector("ADD", middle, tree.joined(x, y)), sight.before_world(), coat)


def _marker(tree: Tree, is_aligned: bool) -> Any:
    sight, (x, y, coat) = _Sight(tree), tree.parts(tree.position())
    origin, *axes = sight.origin_and_axes()
    if is_aligned:
        right, up = (tree.vector("NORMALIZE", axis) for axis in axes)
    else:
        # It is mirrored where its own plane is seen from behind.
        right, up = tree.joined(_facing(tree, axes, 1), 0), (0, 1, 0)
    return sight.placed(_along(tree, origin, (right, x), (up, y)), sight.before_world(), coat)


def _stroke(tree: Tree, is_in_world: bool) -> Any:
    """Each corner lies on the spine, and is moved to its `side` along the mitre between the edges
    to the corners `before` and `after` it; see `markers.mitres`."""
    sight, math, vector = _Sight(tree), tree.math, tree.vector
    here, depth = sight.project(tree.position()), sight.depth(tree.position())
    before, after = (sight.project(tree.attribute(n, "FLOAT_VECTOR")) for n in ("before", "after"))
    edges = (vector("NORMALIZE", vector("SUBTRACT", *e)) for e in ((here, before), (after, here)))
    total = vector("ADD", *edges)
    square = math("MAXIMUM", math("POWER", tree.length(total), 2), 1)
    reach = math("DIVIDE", math("MULTIPLY", tree.attribute("side"), 2), square)
    seen = _along(tree, here, (_left_of(tree, total), reach))
    unwanted = math("ADD", outside_clip(tree, here), math("GREATER_THAN", depth, -SHEET_LIFT))
    if is_in_world:
        undrawn = math("GREATER_THAN", tree.attribute("share"), tree.inputs[VALUE])
        unwanted = math("ADD", unwanted, undrawn)
    at = depth if is_in_world else sight.before_world()
    return sight.placed(seen, at, geometry=tree.without(unwanted))


_SIGHT = {SHEET: OBJECT, LENS: OBJECT, LEVEL: FLOAT}
_IN_FRONT = {**_SIGHT, BOUNDS: OBJECT}
RECIPES = {
    "facing-line-2": Recipe(_line, _IN_FRONT | dict.fromkeys(_EDGES, FLOAT)),
    "facing-label-2": Recipe(_label, _IN_FRONT | dict.fromkeys((RIGHT, UP, _SIDE), FLOAT)),
    "facing-marker": Recipe(partial(_marker, is_aligned=False), _IN_FRONT),
    "facing-aligned": Recipe(partial(_marker, is_aligned=True), _IN_FRONT),
    "facing-circle": Recipe(partial(_stroke, is_in_world=False), _IN_FRONT),
    "facing-curve": Recipe(partial(_stroke, is_in_world=True), {**_SIGHT, VALUE: FLOAT}),
}

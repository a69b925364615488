"""A file may put more on one axis than there is room for. It still gets a machine."""

from support.spatial_cases import spatial_case
from support.spatial_machines import machine_of


def test_hubs_that_overlap_still_get_their_bearings():
    """A differential whose crown wheel is drawn almost on top of a side gear."""
    definition = spatial_case("bevel-differential")
    definition["points"] |= {"K": [-30, 0, 0], "P": [0, 90, 0]}
    definition["links"]["ground"]["points"].append("P")
    definition["links"]["case"]["points"].append("K")
    definition["links"]["pinion"] = {"points": ["P"]}
    definition["hinge"].append({"at": "P", "axis": "y"})
    definition["gear"].append(
        {"links": ["pinion", "case"], "centres": ["P", "K"], "teeth": [12, 36]}
    )
    definition["drive"][1] = {"turn": "pinion", "speed": 3}
    machine, _ = machine_of(definition)
    assert all(machine.links[link] for link in definition["links"])
    assert all({"case", "left"} & set(each) for each in machine.interferences)

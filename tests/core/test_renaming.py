"""Renaming the parts of a spatial mechanism changes nothing but their names."""

import copy

import numpy as np
import pytest

from centrode.kinematics_core.definitions import is_spatial, read
from centrode.kinematics_core.errors import InputError
from centrode.kinematics_core.renaming import rename
from centrode.kinematics_core.sources import example_source, examples

SPATIAL = [name for name in examples() if is_spatial(example_source(name).definition())]
ARM = {
    "dh": [{"rows": [{"a": 2, "alpha": 90}, {"a": 1}]}],
    "drive": [{"turn": "link1", "speed": 1}, {"turn": "link2", "speed": 2}],
    "step": [{"reveal": ["paths:P"]}, {"reveal": "omega:link2"}],
}


def check_renaming_everything(definition):
    before = read(definition, {})
    names = {old: f"n{k}" for k, old in enumerate((*before.sketch, *before.moving_links))}
    for old, new in names.items():
        rename(definition, before, old, new)
    after = read(definition, {})
    assert {names.get(link, link) for link in before.links} == set(after.links)
    for name, link in before.links.items():
        shape = after.links[names.get(name, name)].shape
        assert [names[point] for point in link.shape] == list(shape)
        assert np.allclose(list(link.shape.values()), list(shape.values()))
    for old, new in zip(before.pairs, after.pairs, strict=True):
        assert [names.get(link, link) for link in old.links] == list(new.links)
        assert np.allclose(getattr(old, "axis", 0), getattr(new, "axis", 0))
    return after


@pytest.mark.parametrize("name", SPATIAL)
def test_every_part_of_every_example(name):
    check_renaming_everything(example_source(name).definition())


def test_the_names_that_a_table_gives_by_default_and_those_in_a_lesson():
    after = check_renaming_everything(copy.deepcopy(ARM))
    assert [step.reveal for step in after.view.steps] == [{"paths": ("n2",)}, {"omega": ("n4",)}]


@pytest.mark.parametrize("new", ["J2", "link2", "ground", " "])
def test_a_name_that_is_taken_is_refused(new):
    with pytest.raises(InputError, match="empty, reserved or taken"):
        rename(copy.deepcopy(ARM), read(ARM, {}), "J1", new)


def test_a_point_that_is_called_like_an_axis_leaves_the_axis_alone():
    definition = example_source("hooke-joint").definition()
    for old, new in (("B", "x"), ("x", "K")):
        rename(definition, read(definition, {}), old, new)
    assert [hinge["axis"] for hinge in definition["hinge"]] == ["x", "z", ["O", "K"], ["O", "J"]]

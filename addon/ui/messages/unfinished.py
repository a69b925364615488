"""What a mechanism that stands still lacks, as a message that can be translated."""

from __future__ import annotations

from functools import lru_cache
from typing import Any

from ....kinematics_core.definitions import AnyMechanism
from ....kinematics_core.errors import CentrodeError
from ....kinematics_core.figures.compose import compose
from ....kinematics_core.figures.draft import explained
from ...scene import rig
from .naming import by_field


def moving_mechanism(root: Any) -> AnyMechanism:
    """Raises what an unfinished mechanism lacks. The root stores that in English, as the version
    that saved it said it, so it is found again from the definition."""
    if not (stored := rig.lacks(root)):
        return rig.mechanism_of(root)
    raise CentrodeError(_fault(rig.definition_of(root), rig.draft_of(root)) or stored)


@lru_cache(maxsize=16)
def _fault(definition: str, draft: AnyMechanism) -> str:
    try:
        compose(rig.mechanism_from(definition))
    except CentrodeError as error:
        return explained(draft, by_field(error, definition, draft))
    return ""

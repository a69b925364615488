"""What `analyze` says of the whole motion of a spatial mechanism."""

from __future__ import annotations

from ..spatial.model.mechanism import Mechanism
from .states import Report


def overview(mechanism: Mechanism) -> Report:
    # The solver refuses any other number of drives.
    return {"unit": mechanism.unit, "mobility": len(mechanism.drives)}

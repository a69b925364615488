"""A fault in the words of the sidebar, where a file's keys mean nothing."""

from __future__ import annotations

from contextlib import suppress

from ....kinematics_core.definitions import AnyMechanism
from ....kinematics_core.dimensions import dimensions
from ....kinematics_core.errors import CentrodeError, InputError
from ....kinematics_core.messages import joined
from ....kinematics_core.sources import Source


def by_field(error: CentrodeError, definition: str, mechanism: AnyMechanism) -> CentrodeError:
    """With the label of the field at fault, if there is one, for its path of keys."""
    if not isinstance(error, InputError):
        return error
    with suppress(CentrodeError):
        for dimension in dimensions(Source(definition).definition(), mechanism):
            if dimension.place == error.place:
                return CentrodeError(joined(": ", (dimension.label, error.cause)))
    return error

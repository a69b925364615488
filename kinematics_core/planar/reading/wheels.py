"""The most teeth that a wheel may have."""

from ..pairs.values import MAX_TEETH as MAX_TEETH

"""A solution as a person would work it, as data."""

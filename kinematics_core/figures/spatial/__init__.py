"""The figure of a mechanism that moves in space."""

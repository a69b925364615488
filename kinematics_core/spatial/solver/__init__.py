"""The general solver; docs/solver.md gives its method."""

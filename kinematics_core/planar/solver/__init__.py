"""From a Mechanism to its Motion. docs/solver.md explains the method.

Inside this package lengths are in units of the mechanism's size, links are numbered with the
ground as 0, and NaN marks a frame that cannot be assembled. `Solver` lets no NaN out.
"""

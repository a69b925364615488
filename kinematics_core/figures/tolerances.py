"""What a figure takes for nothing, and for infinitely far."""

# Relative: what arithmetic leaves of a zero, with a wide berth.
ROUNDING = 1e-9
# Relative to the mechanism's size or its fastest part: ten times what a loop closes to.
NIL = 1e-8
# Likewise for what is known across a change point, or is a second derivative.
NIL_RATE = 1e-7
# Relative to the picture or to a part: no pixel shows a smaller distance.
UNSEEN = 1e-6
# In heights of the picture: lines to a place this far off look parallel, so it stands for infinity.
FAR = 1e4
# In place of a zero divisor. Any length over it is still a float.
TINY = 1e-200

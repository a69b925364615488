"""What is drawn: a few kinds of primitive with values per frame, laid out for a back end.

A figure has three layers: the *world*, its *annotations* and the *sheet*. Places in the world are
in the mechanism's own unit. Thicknesses, text sizes and places in the picture are in *sheet units*,
from the lower left corner of a frame that is 100 high. A `length_scale` is the length in the world
that looks one sheet unit long.
"""

"""The machine's proportions. It is laid out in *widths*, of which a bar is about 1.6 wide."""

# Radii.
PIN, HEAD, BUSH, BOSS, HOUSING, ROD, THREAD = 0.62, 0.8, 0.98, 1.45, 1.7, 0.6, 1.15
BALL, NECK, SOCKET, PAD = 1.15, 0.42, 1.55, 1.2
# Half-thicknesses: of a boss, of the pad under a stud, of a plate, and of a web between bars.
FACE, PAD_FACE, PLATE, WEB = 0.85, 0.62, 0.55, 0.2
HEAD_HEIGHT = 0.14
# Half the width and thickness of a bar and of a standard, and the radii that hold them.
BAR, BAR_REACH = (0.82, 0.48), 0.86
LEG, LEG_REACH = (1.1, 0.72), 1.2
# From one boss to the next on a pin. A bar passes over the head of a pin in the next layer.
PITCH = 2.1
BEVEL = 0.16
# The play of a sliding fit, and the distance that all other parts should keep.
PLAY, CLEARANCE = 0.025, 0.22
# Faces of one colour that overlap lie this far apart, since path tracing blackens them if they
# coincide.
HAIR = 0.011
# Lengths below this are rounding, and so are angles in radians below `ALIGNED`.
SLIGHT, ALIGNED = 0.05, 0.01

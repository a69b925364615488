"""The machine's proportions, in half-widths of a bar."""

# Half-thicknesses: of a bar, of what bears on something (bosses, rims and blocks), of a wheel's
# hub and spokes, of a plate's recessed web, and of the frame's standards.
BAR, FACE, HUB, SPOKE, WEB, STANDARD = 0.55, 0.85, 1.1, 0.42, 0.22, 0.8
# Radii.
PIN, HEAD, BUSH, COLLAR, BOSS, HOUSING = 0.55, 0.66, 0.92, 0.8, 1.5, 1.3
HEAD_HEIGHT = 0.26
# Half the width of a leg at its top.
LEG = 1.25
# Between two layers there is room for a head on each.
GAP = 0.62
BEVEL = 0.16
# The play of a sliding fit, and the distance that parts must keep to share a layer.
PLAY, CLEARANCE = 0.025, 0.55
# Faces of one colour that overlap lie this far apart, since path tracing blackens them if they
# coincide.
HAIR = 0.012

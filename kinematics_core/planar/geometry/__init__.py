"""The outlines of cams, teeth and other curves."""

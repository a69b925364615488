"""What is drawn: a few kinds of primitive with values per frame, laid out for a back end.

Places on the stage are in the mechanism's own unit. Thicknesses, text sizes and places on the
sheet are in *hundredths* of the frame's height.
"""

"""The 3D look: a teaching model on a frame, made from the mechanism alone."""

"""Solving one position step by step, as a person does: for lessons on screen and for handouts."""

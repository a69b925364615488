"""One frame of a mechanism that is being changed, quick enough to follow the mouse. It is solved
exactly, but drawn as a skeleton, since solids and layout depend on the whole cycle."""

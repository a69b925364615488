"""The default engine, which draws the evaluated scene through Blender's `gpu` module."""

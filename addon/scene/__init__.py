"""A Figure as Blender data: meshes, F-curves and Geometry Nodes, with nothing left to Python."""

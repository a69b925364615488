"""The Blender half: the scene, the renders and the interface. Importing it needs no `bpy`;
importing anything inside it does."""

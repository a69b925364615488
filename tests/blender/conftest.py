import bpy
import pytest

import centrode


@pytest.fixture
def scene():
    """Blender's own start-up scene, with its cube, camera and light, and the add-on on."""
    bpy.ops.wm.read_homefile(use_factory_startup=True)
    centrode.register()
    yield bpy.context.scene
    centrode.unregister()


@pytest.fixture
def empty(scene):
    bpy.data.batch_remove(
        [*bpy.data.objects, *bpy.data.meshes, *bpy.data.cameras, *bpy.data.lights]
    )
    return scene

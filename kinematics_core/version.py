"""The version. blender_manifest.toml must repeat it; a test holds the two together."""

VERSION = "0.1.0"

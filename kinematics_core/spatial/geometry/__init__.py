"""The shapes of teeth whose axes are not parallel."""

"""Following a motion through its limits, change points and cycle, for any kind of pose."""

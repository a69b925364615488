"""The toothed, threaded and rolling solids of a spatial mechanism."""

"""What can be said of a solved mechanism: its cycle, its structure and its measures."""

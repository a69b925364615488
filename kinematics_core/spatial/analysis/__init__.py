"""What can be said of a solved mechanism."""

"""From a file's bytes to its tables, typed access to their values, and back to text."""

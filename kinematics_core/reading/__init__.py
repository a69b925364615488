"""From a mechanism file, or the same tables in Python, to a validated Mechanism."""

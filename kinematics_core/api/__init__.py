"""The public functions, and what the command shares with them."""

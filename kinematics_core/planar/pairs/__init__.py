"""One module for each kind of pair."""

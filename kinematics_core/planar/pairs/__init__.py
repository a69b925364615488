"""One module for each kind of pair."""

PAIR_TABLES = ("slider", "slot", "roll", "gear", "rack", "belt", "ellipses", "cam")

"""How each kind of pair is drawn."""

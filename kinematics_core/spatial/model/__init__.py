"""Links, pairs and drives."""

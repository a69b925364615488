"""Arrays over frames, plane vectors, formulas, laws of time and units."""

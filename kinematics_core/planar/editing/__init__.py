"""Changes to a definition, as the panel and the drawing tools make them. Each works in place on
the dictionaries that `Source.definition` returns."""

"""A spatial mechanism as a teaching model."""

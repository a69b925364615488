"""The teeth of a solved spatial mechanism: where they are, their sizes, and how they mesh."""

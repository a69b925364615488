"""All that the viewport says of a mechanism."""

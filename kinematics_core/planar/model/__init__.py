"""What a mechanism is: immutable links, pairs and drives."""

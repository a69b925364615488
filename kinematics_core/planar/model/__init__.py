"""What a mechanism is: immutable links, pairs, drives and their laws of time."""

"""What is shown while a field or a pin is dragged."""

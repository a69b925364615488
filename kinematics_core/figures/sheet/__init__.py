"""What is fixed in the frame, round the mechanism. All of it is measured in sheet units."""

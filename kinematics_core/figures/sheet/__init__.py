"""What is fixed in the frame: title, table, legend, captions and the frames of charts."""

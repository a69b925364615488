"""The tools that draw a mechanism, trace a picture and change a shape."""

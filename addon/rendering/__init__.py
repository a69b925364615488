"""From a scene to pictures and video, without ever losing finished work."""

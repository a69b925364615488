"""Putting mechanisms into scenes, and keeping scenes and viewports right for them."""

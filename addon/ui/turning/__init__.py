"""Turning a mechanism by hand."""

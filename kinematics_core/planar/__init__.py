"""Mechanisms in a plane."""

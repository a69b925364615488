"""Mechanisms that move in space."""

"""From a definition's tables to a validated planar Mechanism."""

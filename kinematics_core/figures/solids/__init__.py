"""Links, pins and supports as solids, stacked so that none passes through another."""

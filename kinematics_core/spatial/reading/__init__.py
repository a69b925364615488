"""From tables to a validated Mechanism."""

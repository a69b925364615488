"""Moving bodies, what can be measured between them, and the equations made of that."""

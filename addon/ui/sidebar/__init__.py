"""The panels, their fields and buttons, and the menus."""

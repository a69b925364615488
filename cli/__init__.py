"""The `centrode` command."""

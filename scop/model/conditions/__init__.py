"""The model of changes between two conditions, and of how samples relate."""

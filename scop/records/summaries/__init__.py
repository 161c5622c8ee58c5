"""Private. What each kind of analysis stores beside its tables."""

"""Private. Lists, through the model, to a result."""

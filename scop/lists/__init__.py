"""Private. Reading ranked lists, and pairing two of them into censored pairs."""

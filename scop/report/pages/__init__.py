"""Private. A module for each kind of page, which works out all that its template shows."""

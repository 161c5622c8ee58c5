"""Users' tables of counts and their sheets of samples, in every saved form that lists are read in."""

"""Studies of what is no rudder: the user's own parts, and decks."""

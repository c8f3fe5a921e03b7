"""Reading other programs' meshes and decks."""

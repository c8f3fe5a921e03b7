"""What a model or its answer can be turned into: decks, VTK files and scenes."""

"""The tables of a case file. A part's table holds its keys, builds it, and says what is sized."""

"""Designing in a notebook: controls for a case, and two studies side by side."""

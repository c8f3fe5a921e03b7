"""Statics, vibration and buckling, on plain data."""

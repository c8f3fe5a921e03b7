"""Solids, STEP files and the gateway to gmsh."""

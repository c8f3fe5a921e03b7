"""Choosing dimensions: sizing, sweeps and the optimiser."""

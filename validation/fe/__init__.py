"""Loading the FE model of a design, and judging its results."""

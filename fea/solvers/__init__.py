"""From element matrices to a factor of the stiffness, and eigenvalues with it."""

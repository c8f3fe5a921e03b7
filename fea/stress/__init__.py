"""From displacements to stresses, and the ways of reading them: cuts, means and walls."""

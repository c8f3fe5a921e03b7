"""The linear subset of Abaqus and CalculiX input."""

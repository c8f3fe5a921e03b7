"""What every other folder needs: errors, arrays, tensors, and safe reading and writing."""

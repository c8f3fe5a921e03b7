"""What turns with the blade: stock, pintle, couplings and tiller."""

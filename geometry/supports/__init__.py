"""What the hull carries: sole piece, horn and trunk."""

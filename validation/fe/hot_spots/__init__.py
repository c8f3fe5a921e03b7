"""Finding where a rudder would crack, reading the stress range there, and judging its life."""

"""What would fix an activity that is over its limits, and trying each fix as a variant."""

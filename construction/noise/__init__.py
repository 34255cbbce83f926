"""Construction noise: a project's limits and diversions, and stored levels as rows, maps and tables."""

"""Where files are kept, and what is said when they cannot be."""

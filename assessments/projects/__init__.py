"""Projects, their people, and who may reach what."""

"""The surface catalogue, the sets of corrections, and a project's own measured corrections."""

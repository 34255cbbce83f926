"""Turns each kind of file into sheets of cells, knowing nothing of what the cells mean."""

"""One upload flow for every kind of file: preview, answer its questions, then save all rows or none."""

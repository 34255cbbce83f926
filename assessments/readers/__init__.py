"""One module for each `roadnoise read` kind, each with a `READER`."""

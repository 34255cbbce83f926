"""One module for each `roadnoise calc` method, each with a `CALCULATOR`."""

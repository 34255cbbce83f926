"""One module for each kind of survey, each turning its readings into `Findings`."""

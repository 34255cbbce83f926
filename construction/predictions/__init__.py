"""The run that predicts a project's noise and vibration, and its pages. Other features import `services` alone."""

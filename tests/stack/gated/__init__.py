"""Added to a real server so that a test can hold it at a known point, through files in its data folder."""

"""From measured noise and vibration to levels that can be judged. Construction guide (2019), section 5."""

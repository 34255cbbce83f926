"""Who to tell about the work, the letters that tell them, and the record of every contact."""

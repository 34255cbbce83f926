"""What every calculator shares: its definition, its page and its API route."""

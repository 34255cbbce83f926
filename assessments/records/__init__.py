"""What every stored record shares: history, archiving, forms, register pages and API routes."""

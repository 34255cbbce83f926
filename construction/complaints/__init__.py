"""The complaint register, from receipt to closure, and the national picture."""

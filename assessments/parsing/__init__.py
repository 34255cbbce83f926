"""The one reading layer: a file goes in, and checked rows come out with an account of what was done to them."""

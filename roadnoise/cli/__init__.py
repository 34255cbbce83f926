"""The `roadnoise` command."""

"""Construction noise across a whole site and programme, from frozen inputs."""

METHOD_VERSION = "2"
"""Results of an earlier version stay current. Their next calculation works everything out again."""

"""Construction noise across a whole site and programme, from frozen inputs."""

METHOD_VERSION = "1"

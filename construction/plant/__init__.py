"""The machines that each activity uses, the equipment library, and a project's own measurements."""

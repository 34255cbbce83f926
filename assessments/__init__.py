"""What construction and surfaces both stand on: people, projects, places, runs, files and documents."""

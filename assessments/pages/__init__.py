"""What every page shares: navigation, template tags and the home page."""

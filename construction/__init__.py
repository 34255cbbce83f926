"""Works and their effects: plant, noise, vibration, plans, monitoring and complaints."""

"""A run's results as one HTML page. The modules work out what to show; `templates` lays it out."""

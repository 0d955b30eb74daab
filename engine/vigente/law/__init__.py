"""Norms, their versions in time, and what is in force as known on a day."""

"""Values that every stage shares: problems, numbers, units, dates and series."""

"""An exact rules engine for regulation."""

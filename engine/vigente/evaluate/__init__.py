"""Runs the core on one case, exactly, keeping the trace of every figure."""

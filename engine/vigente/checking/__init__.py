"""Names, units and conflicts, checked for every dated version; lowering to the core."""

"""The I/O around the checker: finding the files of a rule set, and caching what was checked."""

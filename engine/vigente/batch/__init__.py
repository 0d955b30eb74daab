"""Many cases from a table. columns/ evaluates them together; the rest reads, partitions and writes."""

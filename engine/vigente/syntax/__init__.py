"""Text to syntax: headers, provisions, statements and formulas, each with its place."""

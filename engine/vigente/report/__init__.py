"""Results as values, as JSON, as a printed bill and as explanations."""

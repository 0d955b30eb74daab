"""Versions of the law side by side: the consolidated text, its history, what changed and what that costs."""

"""All that reads code without running it."""

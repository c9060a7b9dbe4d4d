"""Networks, the shortest paths in them, and what their weights mean."""

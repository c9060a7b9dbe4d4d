"""Where nodes lie: coordinates from a table, and the pairs of places that are near each other."""

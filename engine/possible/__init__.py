"""What is possible: the nodes that can be the source while the model's bounds hold, and why."""

"""What is probable: each node's chance of being the source, under any model."""

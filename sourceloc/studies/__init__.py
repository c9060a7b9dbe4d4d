"""Named studies: sets of experiments, and the figures drawn from their stored runs."""

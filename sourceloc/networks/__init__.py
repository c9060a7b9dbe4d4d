"""Networks as users name them, and what is computed once and stored with each."""

"""Saving and loading, a module for each kind of thing that is stored."""

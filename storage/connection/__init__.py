"""Opening the file: brief connections, locks, and bringing an old format up to date."""

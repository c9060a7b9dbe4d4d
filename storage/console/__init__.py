"""Users' own SQL, and the description of the schema that guides it."""

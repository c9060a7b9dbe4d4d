CREATE TABLE saved_queries (
    name VARCHAR NOT NULL,
    sql VARCHAR NOT NULL,
    saved TIMESTAMP NOT NULL,
    PRIMARY KEY (name)
);
COMMENT ON TABLE saved_queries IS 'One row per query that a user has saved.';
COMMENT ON COLUMN saved_queries.name IS 'The name that they gave it.';
COMMENT ON COLUMN saved_queries.sql IS 'Its text.';
COMMENT ON COLUMN saved_queries.saved IS 'When it was last saved, in UTC.';

CREATE TABLE schema_scripts (
    script VARCHAR NOT NULL
);
COMMENT ON TABLE schema_scripts IS 'One row per file of storage/schema that has been applied to this database.';
COMMENT ON COLUMN schema_scripts.script IS 'Its folder and name, such as 002/00_scripts.sql.';

ALTER TABLE requests ADD COLUMN continued_by VARCHAR;
COMMENT ON COLUMN requests.version IS 'The code that began it: a release''s number and, since 0.2.0, a hash of the files that compute runs.';
COMMENT ON COLUMN requests.continued_by IS 'Other code that last added runs to it, on the user''s word; NULL if all are from one version.';
COMMENT ON COLUMN placements.version IS 'The code that chose them, as in requests.version.';

ALTER TABLE network_statistics ADD COLUMN dmd_version VARCHAR;
COMMENT ON COLUMN network_statistics.dmd_version IS 'The code that computed dmd, as in requests.version; NULL before 0.2.0.';

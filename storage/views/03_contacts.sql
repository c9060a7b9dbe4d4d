CREATE OR REPLACE VIEW contacts AS
SELECT c.network_id, s.name AS source, t.name AS target, c.time, c.until,
    make_timestamp(round(c.time * n.seconds * 1e3)::BIGINT * 1000) AS time_date,
    make_timestamp(round(c.until * n.seconds * 1e3)::BIGINT * 1000) AS until_date
FROM contact_positions c
JOIN (
    SELECT network_id,
        MAP {'seconds': 1, 'minutes': 60, 'hours': 3600, 'days': 86400, 'weeks': 604800}[delay_unit] AS seconds
    FROM networks
) n USING (network_id)
JOIN nodes s ON s.network_id = c.network_id AND s.position = c.source
JOIN nodes t ON t.network_id = c.network_id AND t.position = c.target;
COMMENT ON VIEW contacts IS 'One row per contact of a stored log.';
COMMENT ON COLUMN contacts.network_id IS 'The network.';
COMMENT ON COLUMN contacts.source IS 'One node: in a directed log, the one that can infect the other.';
COMMENT ON COLUMN contacts.target IS 'The other node.';
COMMENT ON COLUMN contacts.time IS 'When the contact starts. Dates count in networks.delay_unit from 1970.';
COMMENT ON COLUMN contacts.until IS 'When it ends, which for an instant is the same.';
COMMENT ON COLUMN contacts.time_date IS 'The start as a date, if the log is dated.';
COMMENT ON COLUMN contacts.until_date IS 'The end as a date, if the log is dated.';

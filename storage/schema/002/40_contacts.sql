CREATE TABLE contact_logs (
    network_id VARCHAR NOT NULL,
    contacts BIGINT NOT NULL,
    zone_minutes DOUBLE,
    PRIMARY KEY (network_id)
);
COMMENT ON TABLE contact_logs IS 'One row per stored network that is a contact log. Its edges are the pairs that ever met.';
COMMENT ON COLUMN contact_logs.network_id IS 'The network.';
COMMENT ON COLUMN contact_logs.contacts IS 'Number of contacts.';
COMMENT ON COLUMN contact_logs.zone_minutes IS 'The zone of its dates, in minutes east of UTC; NULL if its file named none.';

CREATE TABLE contact_positions (
    network_id VARCHAR NOT NULL,
    position INTEGER NOT NULL,
    source INTEGER NOT NULL,
    target INTEGER NOT NULL,
    time DOUBLE NOT NULL,
    until DOUBLE NOT NULL
);
COMMENT ON TABLE contact_positions IS 'One row per contact, by node position. The view contacts gives names and dates.';
COMMENT ON COLUMN contact_positions.network_id IS 'The network.';
COMMENT ON COLUMN contact_positions.position IS 'The contact''s place in the order of time, from 0.';
COMMENT ON COLUMN contact_positions.source IS 'Position of one node: in a directed log, the one that can infect the other.';
COMMENT ON COLUMN contact_positions.target IS 'Position of the other node.';
COMMENT ON COLUMN contact_positions.time IS 'When the contact starts.';
COMMENT ON COLUMN contact_positions.until IS 'When it ends.';

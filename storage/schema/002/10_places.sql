CREATE TABLE places (
    network_id VARCHAR NOT NULL,
    node VARCHAR NOT NULL,
    x DOUBLE NOT NULL,
    y DOUBLE NOT NULL,
    geographic BOOLEAN NOT NULL
);
COMMENT ON TABLE places IS 'One row per node of a stored network that has coordinates. The latest ones given are kept.';
COMMENT ON COLUMN places.network_id IS 'The network.';
COMMENT ON COLUMN places.node IS 'The node''s name.';
COMMENT ON COLUMN places.x IS 'Its longitude, or its x.';
COMMENT ON COLUMN places.y IS 'Its latitude, or its y.';
COMMENT ON COLUMN places.geographic IS 'Whether x and y are longitude and latitude in degrees.';

CREATE OR REPLACE VIEW edges AS
SELECT e.network_id, s.name AS source, t.name AS target, e.weight
FROM edge_positions e
JOIN nodes s ON s.network_id = e.network_id AND s.position = e.source
JOIN nodes t ON t.network_id = e.network_id AND t.position = e.target;
COMMENT ON VIEW edges IS 'One row per edge of a stored network. An undirected edge appears once.';
COMMENT ON COLUMN edges.network_id IS 'The network.';
COMMENT ON COLUMN edges.source IS 'The node at which the edge starts.';
COMMENT ON COLUMN edges.target IS 'The node at which it ends.';
COMMENT ON COLUMN edges.weight IS 'The edge''s weight; networks.weights says what it means.';

-- Both joins come before the lists are unfolded, so a filter on the source unfolds one row.
CREATE OR REPLACE VIEW distances AS
SELECT d.network_id, s.name AS source, unnest(t.names) AS target, unnest(d.distances) AS distance
FROM distance_rows d
JOIN nodes s USING (network_id, position)
JOIN (SELECT network_id, list(name ORDER BY position) AS names FROM nodes GROUP BY network_id) t USING (network_id)
-- DuckDB expects one row from each list, and in a join holds in memory the side that it expects to be smaller.
-- This part is always empty, but makes it expect a row per pair.
UNION ALL
SELECT s.network_id, s.name, t.name, NULL FROM nodes s, nodes t WHERE s.position < 0;
COMMENT ON VIEW distances IS 'One row per ordered pair of nodes. A large network has only the sources whose rows were used.';
COMMENT ON COLUMN distances.network_id IS 'The network.';
COMMENT ON COLUMN distances.source IS 'The node at which the path starts.';
COMMENT ON COLUMN distances.target IS 'The node at which it ends.';
COMMENT ON COLUMN distances.distance IS 'Total weight of the shortest path; infinite if there is none.';

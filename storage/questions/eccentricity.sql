-- From which nodes is the farthest node nearest?
-- A node's eccentricity is the time that a spread from it takes to reach all that it can.
SELECT source AS node, n.name AS network, eccentricity
FROM (
    SELECT network_id, source, max(distance) AS eccentricity
    FROM distances
    WHERE isfinite(distance)
    GROUP BY network_id, source
)
JOIN networks n USING (network_id)
ORDER BY network, eccentricity, node;

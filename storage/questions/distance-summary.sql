-- How far apart are the nodes of each network?
-- Over ordered pairs of different nodes. A large network has only the sources whose rows were used.
SELECT n.name AS network, pairs, pairs - joined AS unreachable, longest, mean_distance
FROM (
    SELECT network_id, count(*) AS pairs, count(finite) AS joined, max(finite) AS longest, avg(finite) AS mean_distance
    FROM (SELECT network_id, nullif(distance, 'inf'::DOUBLE) AS finite FROM distances WHERE distance > 0)
    GROUP BY network_id
)
JOIN networks n USING (network_id)
ORDER BY network;

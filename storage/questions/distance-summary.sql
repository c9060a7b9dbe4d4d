-- How far apart are the nodes of each network?
-- Over ordered pairs. A large network has only the sources whose rows were used.
SELECT n.name AS network, count(*) AS pairs, count(*) FILTER (isinf(distance)) AS unreachable,
    max(distance) FILTER (isfinite(distance)) AS longest,
    avg(distance) FILTER (isfinite(distance)) AS mean_distance
FROM distances
JOIN networks n USING (network_id)
WHERE source <> target
GROUP BY network_id, n.name
ORDER BY network;

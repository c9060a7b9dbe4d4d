-- How many pairs of nodes lie at each distance?
-- A bin is one time unit wide, and is named by its lower end.
SELECT floor(distance / n.time_unit) * n.time_unit AS at_least, n.name AS network, count(*) AS pairs
FROM distances
JOIN networks n USING (network_id)
WHERE source <> target AND isfinite(distance)
GROUP BY network_id, network, at_least
ORDER BY network, at_least;

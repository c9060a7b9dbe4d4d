-- How many pairs of nodes lie at each distance?
-- A bin is one time unit wide, and is named by its lower end.
SELECT bin * n.time_unit AS at_least, n.name AS network, pairs
FROM (
    SELECT network_id, floor(distance / time_unit) AS bin, count(*) AS pairs
    FROM distances
    JOIN networks USING (network_id)
    WHERE distance > 0 AND isfinite(distance)
    GROUP BY network_id, bin
)
JOIN networks n USING (network_id)
ORDER BY network, at_least;

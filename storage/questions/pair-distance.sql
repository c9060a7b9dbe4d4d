-- How far is it from one node to another?
-- Put your own two names here. These are airports of wan and uwan.
SELECT n.name AS network, source, target, distance
FROM distances
JOIN networks n USING (network_id)
WHERE source = 'ZRH' AND target = 'JFK'
ORDER BY network;

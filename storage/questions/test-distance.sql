-- How near to the source is each test?
SELECT s.step, a.title, count(*) AS tests, avg(d.distance) AS mean_distance
FROM runs r
JOIN steps s USING (run_id)
JOIN distances d ON d.network_id = r.network_id AND d.source = r.source AND d.target = s.sensor
JOIN arm_titles a ON a.experiment_id = r.experiment_id AND a.arm = r.arm
GROUP BY r.experiment_id, r.arm, a.title, s.step
ORDER BY r.experiment_id, r.arm, s.step;

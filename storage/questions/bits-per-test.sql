-- How much doubt does a test remove?
-- Doubt is the entropy of the probabilities. The sensors in place are read meanwhile, and count too.
WITH searches AS (
    SELECT run_id, arg_min(entropy, step) AS first, arg_max(entropy, step) AS last
    FROM steps
    WHERE entropy IS NOT NULL
    GROUP BY run_id
)
SELECT a.title, count(*) AS runs, avg(first) AS bits_at_detection,
    sum(first - last) / sum(dynamic_sensors) AS bits_per_test
FROM runs
JOIN searches USING (run_id)
JOIN arm_titles a USING (experiment_id, arm)
WHERE dynamic_sensors > 0 AND leader IS NOT NULL
GROUP BY a.title, experiment_id, arm
ORDER BY experiment_id, arm;

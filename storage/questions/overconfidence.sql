-- Are the searches as sure as they should be?
-- excess is the leader's mean probability minus the share of runs in which it is the source: 0 if honest.
SELECT a.title, count(*) AS runs,
    avg(probability) AS mean_probability,
    avg(is_right::INTEGER) AS share_right,
    avg(covered::INTEGER) AS share_covered,
    mean_probability - share_right AS excess
FROM runs
JOIN arm_titles a USING (experiment_id, arm)
WHERE leader IS NOT NULL
GROUP BY a.title, experiment_id, arm
ORDER BY excess DESC, experiment_id, arm;

-- How many tests does the exact rule save on the same epidemics?
-- Runs are paired when only the rule differs, in one experiment or across several.
-- mean_difference is the first rule's tests minus the second's; margin is half of its 95% interval.
WITH searches AS (
    SELECT network, network_id, epidemic_seed, source, gain, rule, noise,
        (assumed_noise, departures, confidence, naive, tolerance, placement, static_sensors, delay, budget) AS settings,
        avg(dynamic_sensors) AS tests  -- an experiment that was run twice counts once
    FROM runs
    WHERE mode = 'online'
    GROUP BY ALL
)
SELECT format('{}, noise {}, {}: {} - {}', network, noise, gain, a.rule, b.rule) AS comparison,
    count(*) AS pairs,
    count(*) FILTER (a.tests < b.tests) AS first_better,
    count(*) FILTER (a.tests > b.tests) AS second_better,
    1.96 * stddev_samp(a.tests - b.tests) / sqrt(count(*)) AS margin,
    avg(a.tests - b.tests) AS mean_difference
FROM searches a
JOIN searches b USING (network, network_id, epidemic_seed, source, gain, noise, settings)
WHERE a.rule < b.rule
GROUP BY comparison
ORDER BY comparison;

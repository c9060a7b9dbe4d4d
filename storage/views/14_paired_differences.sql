CREATE OR REPLACE VIEW paired_differences AS
WITH pairs AS (
    SELECT experiment_id, r.arm, r.network, b.arm AS baseline,
        (r.dynamic_sensors - b.dynamic_sensors)::DOUBLE AS tests,
        (r.static_sensors + r.dynamic_sensors - b.static_sensors - b.dynamic_sensors)::DOUBLE AS sensors,
        r.success - b.success AS success,
        r.is_right::DOUBLE - b.is_right::DOUBLE AS "right",
        r.elapsed - b.elapsed AS elapsed
    FROM runs r
    JOIN runs b USING (experiment_id, epidemic, epidemic_seed)
    WHERE r.arm <> b.arm
)
SELECT experiment_id, arm, a.label, network, baseline, measure,
    count(*) AS pairs,
    avg(difference) AS mean_difference,
    avg(difference) - margin_of_mean(difference) AS low,
    avg(difference) + margin_of_mean(difference) AS high
FROM pairs UNPIVOT (difference FOR measure IN (tests, sensors, success, "right", elapsed))
JOIN arms a USING (experiment_id, arm)
GROUP BY experiment_id, arm, a.label, network, baseline, measure;
COMMENT ON VIEW paired_differences IS 'One row per ordered pair of an experiment''s arms and measure: the first arm minus the second, epidemic by epidemic.';
COMMENT ON COLUMN paired_differences.experiment_id IS 'The experiment.';
COMMENT ON COLUMN paired_differences.arm IS 'The first arm.';
COMMENT ON COLUMN paired_differences.label IS 'The settings that set it apart from the experiment''s other arms.';
COMMENT ON COLUMN paired_differences.network IS 'Name of the network, or of the synthetic family.';
COMMENT ON COLUMN paired_differences.baseline IS 'The second arm.';
COMMENT ON COLUMN paired_differences.measure IS 'tests (dynamic sensors), sensors (static ones too), success, right (1 if the leader is the source) or elapsed.';
COMMENT ON COLUMN paired_differences.pairs IS 'Epidemics that both arms drew from the same seed.';
COMMENT ON COLUMN paired_differences.mean_difference IS 'The mean difference.';
COMMENT ON COLUMN paired_differences.low IS 'Lower end of its 95% interval; NULL with one pair.';
COMMENT ON COLUMN paired_differences.high IS 'Upper end of its 95% interval; NULL with one pair.';

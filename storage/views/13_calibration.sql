CREATE OR REPLACE VIEW calibration AS
SELECT s.experiment_id, s.arm, a.label, s.network, a.mode, a.gain, a.rule, a.noise, a.delay,
    band, runs, mean_probability, share_right,
    wilson_end(share_right, runs, -1) AS low,
    wilson_end(share_right, runs, 1) AS high
FROM (
    SELECT experiment_id, arm, network,
        CASE
            WHEN probability >= 0.99 THEN 0.99
            WHEN probability >= 0.9 THEN 0.9
            ELSE floor(probability * 4) / 4
        END AS band,
        count(*) AS runs,
        avg(probability) AS mean_probability,
        avg(is_right::INTEGER) AS share_right
    FROM runs
    WHERE leader IS NOT NULL
    GROUP BY ALL
) s
JOIN arms a ON a.experiment_id = s.experiment_id AND a.arm = s.arm;
COMMENT ON VIEW calibration IS 'One row per arm and band of stated probability: how often the leader was the source. Runs that name no node are left out.';
COMMENT ON COLUMN calibration.experiment_id IS 'The experiment.';
COMMENT ON COLUMN calibration.arm IS 'The arm. The table arms has all its settings.';
COMMENT ON COLUMN calibration.label IS 'The settings that set the arm apart from the experiment''s other arms.';
COMMENT ON COLUMN calibration.network IS 'Name of the network, or of the synthetic family.';
COMMENT ON COLUMN calibration.mode IS 'online, or how the AllStatic baseline is scored.';
COMMENT ON COLUMN calibration.gain IS 'How the next sensor is chosen.';
COMMENT ON COLUMN calibration.rule IS 'The rule that keeps or drops candidates.';
COMMENT ON COLUMN calibration.noise IS 'The epidemic''s noise.';
COMMENT ON COLUMN calibration.delay IS 'Time between two tests; NULL is one time unit of the network.';
COMMENT ON COLUMN calibration.band IS 'The least probability of the band: 0, 0.25, 0.5, 0.75, 0.9 or 0.99.';
COMMENT ON COLUMN calibration.runs IS 'Runs whose leader ended with a probability in the band.';
COMMENT ON COLUMN calibration.mean_probability IS 'The mean of those probabilities.';
COMMENT ON COLUMN calibration.share_right IS 'The share of those runs whose leader is the source. Honest probabilities make the two agree.';
COMMENT ON COLUMN calibration.low IS 'Lower end of the share''s 95% Wilson interval.';
COMMENT ON COLUMN calibration.high IS 'Upper end of the share''s 95% Wilson interval.';

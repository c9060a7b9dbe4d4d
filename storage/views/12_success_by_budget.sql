-- A search with a smaller budget takes the same first steps, and stops at the one that spends its last sensor.
CREATE OR REPLACE VIEW success_by_budget AS
WITH progress AS (
    SELECT r.experiment_id, r.arm, r.network, r.budget AS allowed, t.step, t.sensor, r.dynamic_sensors,
        CASE WHEN r.success > 0 THEN 1 / t.candidates ELSE 0 END AS success,
        r.success AS final_success,
        count(t.sensor) OVER (PARTITION BY r.experiment_id, r.run_id ORDER BY t.step) AS spent,
        max(r.dynamic_sensors) OVER (PARTITION BY r.experiment_id, r.arm) AS most
    FROM runs r
    JOIN steps t ON t.run_id = r.run_id
    WHERE r.mode = 'online' AND r.confidence IS NULL
), outcomes AS (
    SELECT experiment_id, arm, network, spent AS budget, success
    FROM progress
    WHERE step = 0 OR sensor IS NOT NULL
    UNION ALL
    -- More than a run needed changes nothing.
    SELECT experiment_id, arm, network,
        unnest(generate_series(dynamic_sensors + 1, least(most + 1, allowed))), final_success
    FROM progress
    WHERE step = 0
), means AS (
    SELECT experiment_id, arm, network, budget,
        count(*) AS runs,
        avg(success) AS mean_success
    FROM outcomes
    GROUP BY experiment_id, arm, network, budget
)
SELECT s.experiment_id, s.arm, a.label, s.network, a.mode, a.gain, a.rule, a.noise, a.delay,
    s.budget, runs, mean_success,
    wilson_end(mean_success, runs, -1) AS low,
    wilson_end(mean_success, runs, 1) AS high
FROM means s
JOIN arms a ON a.experiment_id = s.experiment_id AND a.arm = s.arm;
COMMENT ON VIEW success_by_budget IS 'One row per budget and online arm with no confidence: the success that its searches would have had with only that many dynamic sensors.';
COMMENT ON COLUMN success_by_budget.experiment_id IS 'The experiment.';
COMMENT ON COLUMN success_by_budget.arm IS 'The arm. The table arms has all its settings.';
COMMENT ON COLUMN success_by_budget.label IS 'The settings that set the arm apart from the experiment''s other arms.';
COMMENT ON COLUMN success_by_budget.network IS 'Name of the network, or of the synthetic family.';
COMMENT ON COLUMN success_by_budget.mode IS 'online, or how the AllStatic baseline is scored.';
COMMENT ON COLUMN success_by_budget.gain IS 'How the next sensor is chosen.';
COMMENT ON COLUMN success_by_budget.rule IS 'The rule that keeps or drops candidates.';
COMMENT ON COLUMN success_by_budget.noise IS 'The epidemic''s noise.';
COMMENT ON COLUMN success_by_budget.delay IS 'Time between two tests; NULL is one time unit of the network.';
COMMENT ON COLUMN success_by_budget.budget IS 'Dynamic sensors allowed.';
COMMENT ON COLUMN success_by_budget.runs IS 'Runs in the mean: all of the arm''s, at every budget.';
COMMENT ON COLUMN success_by_budget.mean_success IS 'Mean of 1 over the candidates left. A run that lost the source in the end counts 0 at every budget.';
COMMENT ON COLUMN success_by_budget.low IS 'Lower end of its 95% Wilson interval.';
COMMENT ON COLUMN success_by_budget.high IS 'Upper end of its 95% Wilson interval.';

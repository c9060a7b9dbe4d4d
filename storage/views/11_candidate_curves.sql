-- The windows are partitioned by experiment, so that a query for one experiment reads no other.
CREATE OR REPLACE VIEW candidate_curves AS
WITH spans AS (
    SELECT r.experiment_id, r.arm, r.network, t.candidates, t.shortlist, t.step AS first_step,
        -- A run's last size lasts until the arm's longest run has ended.
        coalesce(
            lead(t.step) OVER (PARTITION BY r.experiment_id, r.run_id ORDER BY t.step),
            max(t.step) OVER (PARTITION BY r.experiment_id, r.arm) + 1
        ) AS next_step
    FROM runs r
    JOIN steps t ON t.run_id = r.run_id
), sizes AS (
    SELECT experiment_id, arm, network, step,
        count(*) AS runs,
        avg(candidates) AS mean_candidates,
        margin_of_mean(candidates) AS margin,
        min(candidates) AS fewest,
        avg(shortlist) AS mean_shortlist,
        margin_of_mean(shortlist) AS shortlist_margin,
        min(shortlist) AS shortest
    FROM (SELECT *, unnest(range(first_step, next_step)) AS step FROM spans)
    GROUP BY experiment_id, arm, network, step
)
SELECT s.experiment_id, s.arm, a.label, s.network, a.mode, a.gain, a.rule, a.noise, a.delay,
    step, runs, mean_candidates,
    CASE WHEN runs > 1 THEN greatest(least(1, fewest), mean_candidates - margin) END AS low,
    mean_candidates + margin AS high,
    mean_shortlist,
    CASE WHEN shortlist_margin IS NOT NULL THEN greatest(least(1, shortest), mean_shortlist - shortlist_margin) END AS shortlist_low,
    mean_shortlist + shortlist_margin AS shortlist_high
FROM sizes s
JOIN arms a ON a.experiment_id = s.experiment_id AND a.arm = s.arm;
COMMENT ON VIEW candidate_curves IS 'One row per arm and step: the mean number of candidates. A run that has finished counts in later steps with its last size.';
COMMENT ON COLUMN candidate_curves.experiment_id IS 'The experiment.';
COMMENT ON COLUMN candidate_curves.arm IS 'The arm. The table arms has all its settings.';
COMMENT ON COLUMN candidate_curves.label IS 'The settings that set the arm apart from the experiment''s other arms.';
COMMENT ON COLUMN candidate_curves.network IS 'Name of the network, or of the synthetic family.';
COMMENT ON COLUMN candidate_curves.mode IS 'online, or how the AllStatic baseline is scored.';
COMMENT ON COLUMN candidate_curves.gain IS 'How the next sensor is chosen.';
COMMENT ON COLUMN candidate_curves.rule IS 'The rule that keeps or drops candidates.';
COMMENT ON COLUMN candidate_curves.noise IS 'The epidemic''s noise.';
COMMENT ON COLUMN candidate_curves.delay IS 'Time between two tests; NULL is one time unit of the network.';
COMMENT ON COLUMN candidate_curves.step IS 'Number of the step; 0 is the detection of the epidemic.';
COMMENT ON COLUMN candidate_curves.runs IS 'Runs in the mean: all of the arm''s, at every step.';
COMMENT ON COLUMN candidate_curves.mean_candidates IS 'Mean number of candidates after the step.';
COMMENT ON COLUMN candidate_curves.low IS 'Lower end of its 95% interval, at least 1 unless a run has no candidate; NULL with one run.';
COMMENT ON COLUMN candidate_curves.high IS 'Upper end of its 95% interval; NULL with one run.';
COMMENT ON COLUMN candidate_curves.mean_shortlist IS 'Mean size of the shortlist, the fewest nodes that hold 90% of the probability. NULL in runs of format 1.';
COMMENT ON COLUMN candidate_curves.shortlist_low IS 'Lower end of its 95% interval; NULL with one run.';
COMMENT ON COLUMN candidate_curves.shortlist_high IS 'Upper end of its 95% interval; NULL with one run.';

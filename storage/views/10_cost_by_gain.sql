CREATE OR REPLACE VIEW cost_by_gain AS
SELECT s.experiment_id, s.arm, a.label, s.network, a.mode, a.gain, a.rule, a.noise, a.delay,
    runs, found,
    mean_dynamic,
    CASE WHEN runs > 1 THEN greatest(0, mean_dynamic - dynamic_margin) END AS dynamic_low,
    mean_dynamic + dynamic_margin AS dynamic_high,
    mean_cost,
    CASE WHEN runs > 1 THEN greatest(0, mean_cost - cost_margin) END AS cost_low,
    CASE WHEN runs > 1 THEN least(1, mean_cost + cost_margin) END AS cost_high,
    mean_success,
    wilson_end(mean_success, runs, -1) AS success_low,
    wilson_end(mean_success, runs, 1) AS success_high,
    mean_elapsed, mean_infected_fraction, a.confidence,
    share_right,
    CASE WHEN named > 0 THEN wilson_end(share_right, named, -1) END AS right_low,
    CASE WHEN named > 0 THEN wilson_end(share_right, named, 1) END AS right_high,
    mean_probability, share_covered
FROM (
    SELECT experiment_id, arm, network,
        count(*) AS runs,
        count(*) FILTER (found) AS found,
        avg(dynamic_sensors) AS mean_dynamic,
        margin_of_mean(dynamic_sensors) AS dynamic_margin,
        avg(cost) AS mean_cost,
        margin_of_mean(cost) AS cost_margin,
        avg(success) AS mean_success,
        avg(elapsed) AS mean_elapsed,
        avg(infected_fraction) AS mean_infected_fraction,
        count(is_right) AS named,
        avg(is_right::INTEGER) AS share_right,
        avg(probability) AS mean_probability,
        avg(covered::INTEGER) AS share_covered
    FROM runs
    GROUP BY experiment_id, arm, network
) s
JOIN arms a ON a.experiment_id = s.experiment_id AND a.arm = s.arm;
COMMENT ON VIEW cost_by_gain IS 'One row per arm of an experiment: its mean cost and success, with 95% intervals.';
COMMENT ON COLUMN cost_by_gain.experiment_id IS 'The experiment.';
COMMENT ON COLUMN cost_by_gain.arm IS 'The arm. The table arms has all its settings.';
COMMENT ON COLUMN cost_by_gain.label IS 'The settings that set the arm apart from the experiment''s other arms.';
COMMENT ON COLUMN cost_by_gain.network IS 'Name of the network, or of the synthetic family.';
COMMENT ON COLUMN cost_by_gain.mode IS 'online, or how the AllStatic baseline is scored.';
COMMENT ON COLUMN cost_by_gain.gain IS 'How the next sensor is chosen.';
COMMENT ON COLUMN cost_by_gain.rule IS 'The rule that keeps or drops candidates.';
COMMENT ON COLUMN cost_by_gain.noise IS 'The epidemic''s noise.';
COMMENT ON COLUMN cost_by_gain.delay IS 'Time between two tests; NULL is one time unit of the network.';
COMMENT ON COLUMN cost_by_gain.runs IS 'Runs stored so far.';
COMMENT ON COLUMN cost_by_gain.found IS 'Runs that ended with the source as the only candidate.';
COMMENT ON COLUMN cost_by_gain.mean_dynamic IS 'Mean number of dynamic sensors.';
COMMENT ON COLUMN cost_by_gain.dynamic_low IS 'Lower end of its 95% interval; NULL with one run.';
COMMENT ON COLUMN cost_by_gain.dynamic_high IS 'Upper end of its 95% interval; NULL with one run.';
COMMENT ON COLUMN cost_by_gain.mean_cost IS 'Mean of all sensors as a share of the nodes.';
COMMENT ON COLUMN cost_by_gain.cost_low IS 'Lower end of its 95% interval; NULL with one run.';
COMMENT ON COLUMN cost_by_gain.cost_high IS 'Upper end of its 95% interval; NULL with one run.';
COMMENT ON COLUMN cost_by_gain.mean_success IS 'Mean of 1 over the candidates left, counting 0 where the source was lost.';
COMMENT ON COLUMN cost_by_gain.success_low IS 'Lower end of its 95% Wilson interval.';
COMMENT ON COLUMN cost_by_gain.success_high IS 'Upper end of its 95% Wilson interval.';
COMMENT ON COLUMN cost_by_gain.mean_elapsed IS 'Mean time from the start of the epidemic to the end of the search.';
COMMENT ON COLUMN cost_by_gain.mean_infected_fraction IS 'Mean share of the nodes infected at the end of the search.';
COMMENT ON COLUMN cost_by_gain.confidence IS 'The probability at which the search stops; NULL if it goes on to one candidate.';
COMMENT ON COLUMN cost_by_gain.share_right IS 'Share of the runs whose leader is the source. NULL in runs of format 1.';
COMMENT ON COLUMN cost_by_gain.right_low IS 'Lower end of its 95% Wilson interval.';
COMMENT ON COLUMN cost_by_gain.right_high IS 'Upper end of its 95% Wilson interval.';
COMMENT ON COLUMN cost_by_gain.mean_probability IS 'Mean probability of the leader, counting 0 where none is named.';
COMMENT ON COLUMN cost_by_gain.share_covered IS 'Share of the runs whose last shortlist holds the source.';

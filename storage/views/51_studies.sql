CREATE OR REPLACE VIEW studies AS
SELECT p.study, p.sample, p.parts,
    (
        SELECT count(DISTINCT experiment_id) FROM study_arms s JOIN requests q USING (experiment_id)
        WHERE s.study = p.study AND s.sample = p.sample AND q.status = 'finished'
    ) + (SELECT count(*) FROM study_networks n WHERE n.study = p.study AND n.sample = p.sample) AS parts_done,
    p.left_out
FROM study_plans p;
COMMENT ON VIEW studies IS 'One row per study and sample that has been started: how far it has come.';
COMMENT ON COLUMN studies.study IS 'Name of the study.';
COMMENT ON COLUMN studies.sample IS 'full, or quick for the smaller sample.';
COMMENT ON COLUMN studies.parts IS 'Experiments to run plus networks to describe.';
COMMENT ON COLUMN studies.parts_done IS 'How many of them are finished.';
COMMENT ON COLUMN studies.left_out IS 'Networks whose data could not be had.';

CREATE OR REPLACE VIEW study_statistics AS
WITH measured AS (
    SELECT s.study, s.sample, s.network, n.nodes::DOUBLE AS nodes, n.edges::DOUBLE AS edges,
        t.mean_degree, t.mean_distance, t.clustering, t.dmd::DOUBLE AS dmd, t.dmd / n.nodes AS dmd_share
    FROM study_networks s
    JOIN networks n USING (network_id)
    JOIN network_statistics t USING (network_id)
)
SELECT study, sample, network, measure, count(*) AS instances, avg(value) AS mean,
    avg(value) - margin_of_mean(value) AS low,
    avg(value) + margin_of_mean(value) AS high
FROM measured UNPIVOT (value FOR measure IN (nodes, edges, mean_degree, mean_distance, clustering, dmd, dmd_share))
GROUP BY study, sample, network, measure;
COMMENT ON VIEW study_statistics IS 'One row per study, network and statistic: its mean over the instances.';
COMMENT ON COLUMN study_statistics.study IS 'Name of the study.';
COMMENT ON COLUMN study_statistics.sample IS 'full, or quick for the smaller sample.';
COMMENT ON COLUMN study_statistics.network IS 'Name of the network, or of the synthetic family.';
COMMENT ON COLUMN study_statistics.measure IS 'nodes, edges, mean_degree, mean_distance, clustering, dmd, or dmd_share (the DMD as a share of the nodes).';
COMMENT ON COLUMN study_statistics.instances IS 'Instances in the mean.';
COMMENT ON COLUMN study_statistics.mean IS 'The mean.';
COMMENT ON COLUMN study_statistics.low IS 'Lower end of its 95% interval; NULL with one instance.';
COMMENT ON COLUMN study_statistics.high IS 'Upper end of its 95% interval; NULL with one instance.';

CREATE OR REPLACE VIEW study_results AS
WITH measured AS (
    SELECT s.study, s.sample, r.network,
        CASE a.mode WHEN 'online' THEN a.gain ELSE 'AllStatic ' || a.mode END || ', ' || a.rule AS method,
        a.noise, a.assumed_noise, a.law, a.tolerance, a.static, a.placement, r.delay,
        a.departures, a.confidence, a.naive, r.is_right::DOUBLE AS "right", r.probability,
        r.cost, r.dynamic_sensors::DOUBLE AS tests, r.success, r.elapsed, r.infected_fraction AS infected,
        (r.success = 0)::DOUBLE AS lost,
        (r.success = 0 AND r.candidates > 0)::DOUBLE AS unnoticed
    FROM study_arms s
    JOIN runs r USING (experiment_id, arm)
    JOIN arms a USING (experiment_id, arm)
), means AS (
    SELECT study, sample, coalesce(network, 'all') AS network, method,
        noise, assumed_noise, law, tolerance, static, placement, delay, measure, departures, confidence, naive,
        count(*) AS runs, avg(value) AS mean,
        measure IN ('success', 'lost', 'unnoticed', 'right') AS chance,
        margin_of_mean(value) AS margin
    FROM measured UNPIVOT (
        value FOR measure IN (cost, tests, success, elapsed, infected, lost, unnoticed, "right", probability)
    )
    GROUP BY study, sample, ROLLUP (network), method,
        noise, assumed_noise, law, tolerance, static, placement, delay, measure, departures, confidence, naive
)
SELECT * EXCLUDE (chance, margin, departures, confidence, naive),
    CASE
        WHEN chance THEN wilson_end(mean, runs, -1)
        WHEN runs > 1 THEN greatest(0, mean - margin)
    END AS low,
    CASE
        WHEN chance THEN wilson_end(mean, runs, 1)
        WHEN runs > 1 AND measure IN ('cost', 'infected', 'probability') THEN least(1, mean + margin)
        ELSE mean + margin
    END AS high,
    departures, confidence, naive
FROM means;
COMMENT ON VIEW study_results IS 'One row per study, network, setting and measure: a point of a study''s chart, with its 95% interval.';
COMMENT ON COLUMN study_results.study IS 'Name of the study.';
COMMENT ON COLUMN study_results.sample IS 'full, or quick for the smaller sample.';
COMMENT ON COLUMN study_results.network IS 'Name of the network or synthetic family; all pools the runs on every network of the study.';
COMMENT ON COLUMN study_results.method IS 'The gain, or how AllStatic is scored, and then the rule.';
COMMENT ON COLUMN study_results.noise IS 'The epidemic''s noise.';
COMMENT ON COLUMN study_results.assumed_noise IS 'The noise that the search assumes.';
COMMENT ON COLUMN study_results.law IS 'The distribution of the epidemic''s delays.';
COMMENT ON COLUMN study_results.tolerance IS 'The factor by which the rule scales the assumed noise.';
COMMENT ON COLUMN study_results.static IS 'Static sensors asked for, as a share of the nodes.';
COMMENT ON COLUMN study_results.placement IS 'How the static sensors are chosen.';
COMMENT ON COLUMN study_results.delay IS 'Time between two tests.';
COMMENT ON COLUMN study_results.measure IS 'cost, tests (dynamic sensors), success, elapsed, infected (a share of the nodes), lost (the source was ruled out), unnoticed (lost, with other candidates left), right (the leader is the source) or probability (the leader''s).';
COMMENT ON COLUMN study_results.runs IS 'Runs in the mean, those that lost the source included.';
COMMENT ON COLUMN study_results.mean IS 'The mean.';
COMMENT ON COLUMN study_results.low IS 'Lower end of its 95% interval.';
COMMENT ON COLUMN study_results.high IS 'Upper end of its 95% interval.';
COMMENT ON COLUMN study_results.departures IS 'How the model of the epidemics differs from that of the paper, noise aside.';
COMMENT ON COLUMN study_results.confidence IS 'The probability at which the search stops; NULL if it goes on to one candidate.';
COMMENT ON COLUMN study_results.naive IS 'Whether the search ignores those departures, as in arms.naive.';

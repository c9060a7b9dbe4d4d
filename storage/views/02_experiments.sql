CREATE OR REPLACE VIEW experiments AS
SELECT q.* EXCLUDE (signature, continued_by), q.epidemics * q.arms AS runs_planned,
    coalesce(r.stored, 0) AS runs_stored, q.continued_by
FROM requests q
LEFT JOIN (SELECT experiment_id, count(*) AS stored FROM runs GROUP BY experiment_id) r USING (experiment_id);
COMMENT ON VIEW experiments IS 'One row per experiment: what was asked for and how far it has come.';
COMMENT ON COLUMN experiments.experiment_id IS 'Number of the experiment. Numbers are never used twice.';
COMMENT ON COLUMN experiments.name IS 'An optional title.';
COMMENT ON COLUMN experiments.network IS 'Name of the network, or of the synthetic family.';
COMMENT ON COLUMN experiments.instances IS 'Number of networks drawn from that family.';
COMMENT ON COLUMN experiments.epidemics IS 'Number of epidemics, over all instances. Every arm faces them all.';
COMMENT ON COLUMN experiments.arms IS 'Number of arms.';
COMMENT ON COLUMN experiments.seed IS 'The seed from which every epidemic and search follows.';
COMMENT ON COLUMN experiments.settings IS 'Everything that was asked for, as JSON.';
COMMENT ON COLUMN experiments.version IS 'The code that began it: a release''s number and, since 0.2.0, a hash of the files that compute runs.';
COMMENT ON COLUMN experiments.created IS 'When it was asked for, in UTC.';
COMMENT ON COLUMN experiments.status IS 'running, finished or interrupted.';
COMMENT ON COLUMN experiments.reason IS 'Why it was interrupted.';
COMMENT ON COLUMN experiments.runs_planned IS 'Epidemics times arms.';
COMMENT ON COLUMN experiments.runs_stored IS 'Runs stored so far.';
COMMENT ON COLUMN experiments.continued_by IS 'Other code that last added runs to it, on the user''s word; NULL if all are from one version.';

CREATE OR REPLACE VIEW observations AS
SELECT r.run_id, s.step, r.node,
    CASE WHEN r.earliest IS NULL AND r.latest IS NULL THEN s.time ELSE r.earliest END AS earliest,
    r.latest
FROM (SELECT *, unnest(generate_series(first_step, last_step)) AS step FROM readings) r
JOIN steps s ON s.run_id = r.run_id AND s.step = r.step;
COMMENT ON VIEW observations IS 'One row per sensor reading in a run. A sensor that is still healthy is read again at every step.';
COMMENT ON COLUMN observations.run_id IS 'The run.';
COMMENT ON COLUMN observations.step IS 'The step at which the sensor was read. Step 0 has the static sensors.';
COMMENT ON COLUMN observations.node IS 'The sensor.';
COMMENT ON COLUMN observations.earliest IS 'Earliest time of infection, or the time at which it was still healthy.';
COMMENT ON COLUMN observations.latest IS 'Latest time of infection; NULL if healthy.';

CREATE OR REPLACE VIEW run_sources AS
SELECT run_id, node, list_contains(truth, node) AS is_source, list_contains(named, node) AS is_named
FROM (
    SELECT run_id, truth, named, unnest(list_distinct(list_concat(truth, named))) AS node
    FROM (
        SELECT run_id, list_prepend(source, later_sources) AS truth, list_prepend(leader, later_leaders) AS named
        FROM runs
    )
);
COMMENT ON VIEW run_sources IS 'One row per node that is a true source of a run, or that its search names as one.';
COMMENT ON COLUMN run_sources.run_id IS 'The run.';
COMMENT ON COLUMN run_sources.node IS 'The node.';
COMMENT ON COLUMN run_sources.is_source IS 'Whether the epidemic began there.';
COMMENT ON COLUMN run_sources.is_named IS 'Whether the search names it in the end.';

ALTER TABLE runs ADD COLUMN later_sources VARCHAR[];
ALTER TABLE runs ADD COLUMN later_leaders VARCHAR[];
COMMENT ON COLUMN runs.later_sources IS 'With several sources, the true ones besides source; otherwise NULL. The view run_sources has a row for each.';
COMMENT ON COLUMN runs.later_leaders IS 'The nodes that the search names besides its leader; NULL if there are none.';

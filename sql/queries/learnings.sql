-- By channel, the pooled return of its finished experiments, and the range to expect of the next one.
SELECT
    channel, source, experiments, roas, roas_lower, roas_upper, next_roas_lower, next_roas_upper, incremental_cost, as_of
FROM impact_learnings;

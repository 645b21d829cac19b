-- The returns behind impact_learnings, and the pooled ones, for a forest plot.
-- Each has five rows, so that a box plot of them has its box on the estimate and its whiskers on the bounds.
SELECT
    channel, source, experiment, place,
    CASE place WHEN 1 THEN roas_lower WHEN 5 THEN roas_upper ELSE roas END AS value_shown
FROM (
    SELECT channel, source, campaign_id AS experiment, roas, roas_lower, roas_upper
    FROM impact_latest
    WHERE
        finished AND grade <> 'poor' AND guardrail_of IS NULL AND channel IS NOT NULL AND ends_at IS NOT NULL
        AND roas IS NOT NULL AND incremental_cost IS NOT NULL
        AND (state <> 'removed' OR campaign_id IN (SELECT campaign_id FROM impact_treatments))
        AND campaign_id NOT IN (
            SELECT e.campaign_id
            FROM impact_evidence AS e
            JOIN impact_campaigns AS c ON c.campaign_id = e.campaign_id AND c.as_of = e.as_of
            WHERE e.check_name = 'overlap' AND e.status = 'warning' AND e.value IS NULL
        )
    UNION ALL
    SELECT channel, source, '(pooled)', roas, roas_lower, roas_upper
    FROM impact_learnings
    WHERE experiments > 1
) AS measured
CROSS JOIN (SELECT 1 AS place UNION ALL SELECT 2 UNION ALL SELECT 3 UNION ALL SELECT 4 UNION ALL SELECT 5) AS places;

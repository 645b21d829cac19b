-- For each cell or guardrail and its campaign, all the parts of the same experiment.
SELECT
    c.campaign_id AS campaign_id, p.campaign_id AS part, p.verdict AS verdict, p.better AS better,
    p.relative_effect AS relative_effect, p.relative_effect_lower AS relative_effect_lower,
    p.relative_effect_upper AS relative_effect_upper,
    CASE WHEN p.guardrail_of IS NULL THEN p.roas END AS roas
FROM impact_campaigns AS c
JOIN impact_latest AS p ON p.experiment_id = c.experiment_id
WHERE p.state <> 'removed' OR c.state = 'removed';

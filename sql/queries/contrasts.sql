-- Each cell's newest change less that of the other cells, and the return on the spend between them.
SELECT
    c.campaign_id AS campaign_id, versus, difference, difference_lower, difference_upper,
    marginal_roas, marginal_roas_lower, marginal_roas_upper
FROM impact_campaigns AS c
JOIN impact_contrasts AS k ON k.experiment_id = c.experiment_id AND k.cell = c.cell AND k.as_of = c.as_of
WHERE c.guardrail_of IS NULL;

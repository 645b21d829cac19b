-- One row per campaign, cell or guardrail, with the most pressing reason to look at it, if there is one.
-- A lift is bad news where lower is better. Where spend was withheld, a loss is good news: the spend works.
-- The overlap of two campaigns has no value, unlike the check of that name on the units of a panel.
-- Where lower is better, `price` is the cost of each outcome that was avoided.
SELECT
    campaign_id, experiment_id, state, status, as_of, attempted_at, verdict, grade, urgency,
    CASE urgency
        WHEN 6 THEN 'failed'
        WHEN 5 THEN 'data problem'
        WHEN 4 THEN 'bad news'
        WHEN 3 THEN 'out of date'
        WHEN 2 THEN 'poor evidence'
        WHEN 1 THEN 'overlap'
        ELSE ''
    END AS attention,
    CASE tone WHEN 1 THEN 'good' WHEN -1 THEN 'bad' ELSE '' END AS news,
    CASE
        WHEN guardrail_of IS NOT NULL THEN 'guardrail'
        WHEN test_kind = 'new_channel' THEN 'new channel'
        WHEN test_kind = 'heavy_up' THEN 'heavy-up'
        WHEN test_kind = 'go_dark' THEN 'go-dark'
        WHEN roas IS NOT NULL AND incremental_cost < 0 THEN 'budget cut'
        ELSE ''
    END AS test_name,
    stale, relative_effect, relative_effect_lower, relative_effect_upper,
    CASE WHEN metric = 'flow' THEN cumulative_effect ELSE average_effect END AS effect,
    CASE WHEN metric = 'flow' THEN cumulative_effect_lower ELSE average_effect_lower END AS effect_lower,
    CASE WHEN metric = 'flow' THEN cumulative_effect_upper ELSE average_effect_upper END AS effect_upper,
    CASE metric WHEN 'flow' THEN 'in total' WHEN 'stock' THEN 'on average' WHEN 'rate' THEN 'on the rate' END AS counted,
    CASE WHEN metric = 'flow' THEN cooldown_effect ELSE cooldown_effect / NULLIF(periods, 0) END AS effect_in_cooldown,
    cost, incremental_cost, roas, roas_lower, roas_upper, profit_probability,
    CASE WHEN cost_per_outcome_lower * good_sign > 0 THEN cost_per_outcome * good_sign END AS price,
    CASE WHEN roas IS NOT NULL THEN good_sign / NULLIF(margin, 0) END AS break_even,
    unit, currency, better, roas_reason, treated, channel, owner, labels, message
FROM (
    SELECT
        judged.*,
        CASE
            WHEN state <> 'active' THEN 0
            WHEN status = 'error' THEN 6
            WHEN status = 'invalid_data' THEN 5
            WHEN tone = -1 THEN 4
            WHEN stale = 1 THEN 3
            WHEN grade = 'poor' THEN 2
            WHEN shared_id = campaign_id THEN 1
            ELSE 0
        END AS urgency
    FROM (
        SELECT
            l.*,
            CASE WHEN campaign_id IN (SELECT campaign_id FROM impact_stale) THEN 1 ELSE 0 END AS stale,
            CASE WHEN better = 'lower' THEN -1 ELSE 1 END AS good_sign,
            CASE verdict WHEN 'lift' THEN 1 WHEN 'drop' THEN -1 ELSE 0 END
                * CASE WHEN better = 'lower' THEN -1 ELSE 1 END
                * CASE WHEN roas IS NOT NULL AND incremental_cost < 0 AND guardrail_of IS NULL THEN -1 ELSE 1 END AS tone
        FROM impact_latest AS l
    ) AS judged
    LEFT JOIN (
        SELECT DISTINCT e.campaign_id AS shared_id
        FROM impact_evidence AS e
        JOIN impact_campaigns AS c ON c.campaign_id = e.campaign_id AND c.as_of = e.as_of
        WHERE e.check_name = 'overlap' AND e.status = 'warning' AND e.value IS NULL
    ) AS shared_markets ON shared_id = campaign_id
) AS ranked;

-- Each campaign's effect by period and so far, with the boundary beyond which it signals.
-- A stock or a rate does not add up, so its effect so far and its boundary are averages.
-- `signal` is named with its table, since MySQL takes the bare word for a keyword.
SELECT
    campaign_id, time, effect, effect_lower, effect_upper,
    cumulative_effect, cumulative_effect_lower, cumulative_effect_upper, boundary_lower, boundary_upper,
    points.signal,
    CASE WHEN is_flow = 1 THEN cumulative_effect ELSE average_effect END AS so_far,
    CASE WHEN is_flow = 1 THEN cumulative_effect_lower ELSE average_effect_lower END AS so_far_lower,
    CASE WHEN is_flow = 1 THEN cumulative_effect_upper ELSE average_effect_upper END AS so_far_upper,
    boundary_lower * CASE WHEN is_flow = 1 THEN 1 ELSE per_period END AS lower_boundary,
    boundary_upper * CASE WHEN is_flow = 1 THEN 1 ELSE per_period END AS upper_boundary
FROM (
    SELECT
        p.*,
        p.average_effect / NULLIF(p.cumulative_effect, 0) AS per_period,
        CASE WHEN l.flow_id = p.campaign_id THEN 1 ELSE 0 END AS is_flow
    FROM impact_points AS p
    LEFT JOIN (SELECT campaign_id AS flow_id FROM impact_latest WHERE metric = 'flow') AS l ON l.flow_id = p.campaign_id
) AS points;

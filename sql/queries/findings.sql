-- The evidence on each campaign's newest estimate, and any data check that has failed since.
SELECT
    c.campaign_id AS campaign_id, e.as_of AS as_of, 'model' AS origin, e.status AS status, e.check_name AS check_name,
    e.message AS message
FROM impact_campaigns AS c
JOIN impact_evidence AS e ON e.campaign_id = c.campaign_id AND e.as_of = c.as_of
UNION ALL
SELECT c.campaign_id, k.as_of, 'data', k.severity, k.check_name, k.message
FROM impact_campaigns AS c
JOIN impact_checks AS k ON k.campaign_id = c.campaign_id
WHERE NOT k.passed AND (c.as_of IS NULL OR k.as_of >= c.as_of);

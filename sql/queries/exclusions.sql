-- The periods and series that each campaign's newest estimate left out.
SELECT campaign_id, COALESCE(series, 'all series') AS left_out, starts_at, ends_at, reason
FROM impact_exclusions;

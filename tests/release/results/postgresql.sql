CREATE TABLE public.impact_alerts (
    alert_id character varying(32) NOT NULL,
    destination character varying(100) NOT NULL,
    campaign_id character varying(200) NOT NULL,
    ordinal integer NOT NULL,
    kind character varying(20) NOT NULL,
    as_of timestamp without time zone NOT NULL,
    title text NOT NULL,
    text text NOT NULL,
    created_at timestamp without time zone NOT NULL,
    delivered_at timestamp without time zone,
    attempts integer NOT NULL,
    last_error text,
    last_run_id character varying(250),
    claimed_until timestamp without time zone
);


CREATE TABLE public.impact_campaigns (
    campaign_id character varying(200) NOT NULL,
    source text,
    starts_at timestamp without time zone,
    ends_at timestamp without time zone,
    as_of timestamp without time zone,
    status character varying(20) NOT NULL,
    message text,
    attempted_at timestamp without time zone NOT NULL,
    alerted json NOT NULL,
    awaits_screening boolean NOT NULL,
    state character varying(20) NOT NULL,
    stale_after timestamp without time zone NOT NULL,
    unchanged_since timestamp without time zone,
    settled_hash character varying(64),
    job_id bigint
);


CREATE TABLE public.impact_checks (
    campaign_id character varying(200) NOT NULL,
    as_of timestamp without time zone NOT NULL,
    ordinal integer NOT NULL,
    check_name character varying(100) NOT NULL,
    severity character varying(20) NOT NULL,
    passed boolean NOT NULL,
    message text NOT NULL
);


CREATE TABLE public.impact_controls (
    campaign_id character varying(200) NOT NULL,
    control text NOT NULL,
    inclusion_probability double precision,
    coefficient double precision,
    coefficient_lower double precision,
    coefficient_upper double precision
);


CREATE TABLE public.impact_estimates (
    campaign_id character varying(200) NOT NULL,
    as_of timestamp without time zone NOT NULL,
    verdict character varying(20) NOT NULL,
    own_verdict character varying(20) NOT NULL,
    held_back text,
    periods integer NOT NULL,
    finished boolean NOT NULL,
    metric character varying(20) NOT NULL,
    alpha double precision,
    observed double precision,
    cost double precision,
    p_value double precision,
    monitoring_p_value double precision,
    counterfactual double precision,
    counterfactual_lower double precision,
    counterfactual_upper double precision,
    cumulative_effect double precision,
    cumulative_effect_lower double precision,
    cumulative_effect_upper double precision,
    average_effect double precision,
    average_effect_lower double precision,
    average_effect_upper double precision,
    relative_effect double precision,
    relative_effect_lower double precision,
    relative_effect_upper double precision,
    roas double precision,
    roas_lower double precision,
    roas_upper double precision,
    relative_effect_reason text,
    signal integer NOT NULL,
    first_signal integer NOT NULL,
    first_signal_time timestamp without time zone,
    grade character varying(20),
    method character varying(20) NOT NULL,
    model text,
    r_squared double precision,
    backtest_error double precision,
    backtest_coverage double precision,
    widening double precision,
    r_hat double precision,
    effective_draws double precision,
    converged boolean,
    settings json NOT NULL,
    input_hash character varying(64),
    settings_hash character varying(64),
    seed bigint,
    version character varying(50)
);


CREATE TABLE public.impact_evidence (
    campaign_id character varying(200) NOT NULL,
    as_of timestamp without time zone NOT NULL,
    ordinal integer NOT NULL,
    check_name character varying(100) NOT NULL,
    status character varying(20) NOT NULL,
    value double precision,
    series text,
    message text NOT NULL
);


CREATE TABLE public.impact_forecasts (
    campaign_id character varying(200) NOT NULL,
    "time" timestamp without time zone NOT NULL,
    after_end boolean NOT NULL,
    effect double precision,
    effect_lower double precision,
    effect_upper double precision,
    cumulative_effect double precision,
    cumulative_effect_lower double precision,
    cumulative_effect_upper double precision
);


CREATE TABLE public.impact_groups (
    campaign_id character varying(200) NOT NULL,
    group_name text NOT NULL,
    units integer NOT NULL,
    treated_units integer NOT NULL,
    cumulative_effect double precision,
    cumulative_effect_lower double precision,
    cumulative_effect_upper double precision,
    expected_effect double precision,
    expected_effect_lower double precision,
    expected_effect_upper double precision,
    relative_effect double precision,
    relative_effect_lower double precision,
    relative_effect_upper double precision,
    difference double precision,
    difference_lower double precision,
    difference_upper double precision
);


CREATE TABLE public.impact_history (
    campaign_id character varying(200) NOT NULL,
    "time" timestamp without time zone NOT NULL,
    observed double precision,
    fitted double precision,
    fitted_lower double precision,
    fitted_upper double precision
);


CREATE TABLE public.impact_jobs (
    id bigint NOT NULL,
    run_id character varying(250) NOT NULL,
    campaign_id character varying(200) NOT NULL,
    state character varying(20) NOT NULL,
    history boolean NOT NULL,
    requested character varying(32),
    clock timestamp without time zone NOT NULL,
    planned_at timestamp without time zone NOT NULL,
    settings json,
    as_of timestamp without time zone,
    input_hash character varying(64),
    checks json,
    attempt_id bigint,
    crash text,
    starts integer NOT NULL,
    "extract" bytea
);


CREATE SEQUENCE public.impact_jobs_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;


ALTER SEQUENCE public.impact_jobs_id_seq OWNED BY public.impact_jobs.id;


CREATE VIEW public.impact_latest AS
 SELECT c.campaign_id,
    c.status,
    c.message,
    c.attempted_at,
    c.state,
    c.source,
    c.starts_at,
    c.ends_at,
    e.as_of,
    e.verdict,
    e.own_verdict,
    e.held_back,
    e.periods,
    e.finished,
    e.metric,
    e.alpha,
    e.observed,
    e.cost,
    e.p_value,
    e.monitoring_p_value,
    e.counterfactual,
    e.counterfactual_lower,
    e.counterfactual_upper,
    e.cumulative_effect,
    e.cumulative_effect_lower,
    e.cumulative_effect_upper,
    e.average_effect,
    e.average_effect_lower,
    e.average_effect_upper,
    e.relative_effect,
    e.relative_effect_lower,
    e.relative_effect_upper,
    e.roas,
    e.roas_lower,
    e.roas_upper,
    e.relative_effect_reason,
    e.signal,
    e.first_signal,
    e.first_signal_time,
    e.grade,
    e.method,
    e.model,
    e.r_squared,
    e.backtest_error,
    e.backtest_coverage,
    e.widening,
    e.r_hat,
    e.effective_draws,
    e.converged,
    e.input_hash,
    e.settings_hash,
    e.seed,
    e.version
   FROM (public.impact_campaigns c
     LEFT JOIN public.impact_estimates e ON ((((e.campaign_id)::text = (c.campaign_id)::text) AND (e.as_of = c.as_of))));


CREATE TABLE public.impact_points (
    campaign_id character varying(200) NOT NULL,
    "time" timestamp without time zone NOT NULL,
    observed double precision,
    boundary_lower double precision,
    boundary_upper double precision,
    counterfactual double precision,
    counterfactual_lower double precision,
    counterfactual_upper double precision,
    effect double precision,
    effect_lower double precision,
    effect_upper double precision,
    cumulative_effect double precision,
    cumulative_effect_lower double precision,
    cumulative_effect_upper double precision,
    average_effect double precision,
    average_effect_lower double precision,
    average_effect_upper double precision,
    signal integer
);


CREATE TABLE public.impact_runs (
    attempt_id bigint NOT NULL,
    run_id character varying(250) NOT NULL,
    campaign_id character varying(200) NOT NULL,
    as_of timestamp without time zone NOT NULL,
    status character varying(20) NOT NULL,
    message text,
    fitted boolean NOT NULL,
    input_hash character varying(64),
    settings_hash character varying(64),
    seed bigint,
    version character varying(50),
    seconds double precision,
    attempted_at timestamp without time zone NOT NULL
);


CREATE SEQUENCE public.impact_runs_attempt_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;


ALTER SEQUENCE public.impact_runs_attempt_id_seq OWNED BY public.impact_runs.attempt_id;


CREATE TABLE public.impact_schema_version (
    version_num character varying(32) NOT NULL
);


CREATE TABLE public.impact_snapshots (
    input_hash character varying(64) NOT NULL,
    used_at timestamp without time zone NOT NULL,
    parquet bytea NOT NULL
);


CREATE VIEW public.impact_stale AS
 SELECT impact_campaigns.campaign_id,
    impact_campaigns.source,
    impact_campaigns.status,
    impact_campaigns.message,
    impact_campaigns.attempted_at,
    impact_campaigns.as_of,
    impact_campaigns.stale_after
   FROM public.impact_campaigns
  WHERE (((impact_campaigns.state)::text = 'active'::text) AND (impact_campaigns.stale_after < (now() AT TIME ZONE 'UTC'::text)));


CREATE TABLE public.impact_units (
    campaign_id character varying(200) NOT NULL,
    unit text NOT NULL,
    group_name text,
    treated boolean NOT NULL,
    cumulative_effect double precision,
    cumulative_effect_lower double precision,
    cumulative_effect_upper double precision,
    expected_effect double precision,
    expected_effect_lower double precision,
    expected_effect_upper double precision,
    relative_effect double precision,
    relative_effect_lower double precision,
    relative_effect_upper double precision
);


ALTER TABLE ONLY public.impact_jobs ALTER COLUMN id SET DEFAULT nextval('public.impact_jobs_id_seq'::regclass);


ALTER TABLE ONLY public.impact_runs ALTER COLUMN attempt_id SET DEFAULT nextval('public.impact_runs_attempt_id_seq'::regclass);


INSERT INTO public.impact_alerts VALUES ('8c6b50f9025b3621', 'team', 'tv', 1, 'lift', '2026-03-08 00:00:00', 'tv: lift of 31.0%', 'Campaign tv shows a lift as of 2026-03-08.
Total effect: +217 (95% interval +209 to +224)
Change against no campaign: +31.0% (95% interval +29.6% to +32.3%)
Return on spend of 70: 3.10 (95% interval 2.99 to 3.20)
Evidence: good.
What to do: Weigh the return against your margin to decide whether to repeat or widen the campaign.', '2026-12-22 03:51:38', '2026-12-22 03:51:39', 1, NULL, '7c13956824ce44ee9701e0979cdf6b15', NULL);
INSERT INTO public.impact_alerts VALUES ('bbbf3b0a08dc52aa', 'team', 'price rise, Zürich', 1, 'drop', '2026-03-10 00:00:00', 'price rise, Zürich: drop of 30.2%', 'Campaign price rise, Zürich shows a drop as of 2026-03-10.
Total effect: -303 (95% interval -314 to -293)
Change against no campaign: -30.2% (95% interval -31.0% to -29.5%)
Evidence: fair. Prediction errors 3 periods apart are correlated (-0.48), so the model misses a pattern. Try a season, an AR term or more controls.
What to do: Look for an outage, a stock-out or a tracking change in the treated markets. If there is none, consider pausing the campaign.', '2026-12-22 03:51:38', '2026-12-22 03:51:39', 1, NULL, '7c13956824ce44ee9701e0979cdf6b15', NULL);
INSERT INTO public.impact_alerts VALUES ('254ebca88dd9b01a', 'team', 'radio', 1, 'lift', '2026-03-10 00:00:00', 'radio: lift of 30.3%', 'Campaign radio shows a lift as of 2026-03-10.
Total effect: +1,488 (95% interval +1,456 to +1,516)
Change against no campaign: +30.3% (95% interval +29.4% to +31.0%)
Return on spend of 360: 4.13 (95% interval 4.04 to 4.21)
Evidence: fair.
What to do: Let it run, and weigh the return against your margin before adding budget. Early figures tend to be high.', '2026-12-22 03:51:39', '2026-12-22 03:51:39', 1, NULL, '7c13956824ce44ee9701e0979cdf6b15', NULL);
INSERT INTO public.impact_alerts VALUES ('72c81e96f20998df', 'team', 'typo', 1, 'data', '2026-03-10 00:00:00', 'typo: data problem', 'Campaign typo could not be updated. Its last good estimate, if it has one, stands.
treated: the source ''sales'' has no series ''nowhere'' in the campaign''s window. Choose from: boston, c0, c1, c2, c3, t0, t1, t2, t3, zürich.
What to do: Pass this to whoever keeps the data or the campaign''s settings.', '2026-12-22 03:51:38', '2026-12-22 03:51:39', 1, NULL, '7c13956824ce44ee9701e0979cdf6b15', NULL);
INSERT INTO public.impact_alerts VALUES ('72c81e96f20998df', 'pager', 'typo', 1, 'data', '2026-03-10 00:00:00', 'typo: data problem', 'Campaign typo could not be updated. Its last good estimate, if it has one, stands.
treated: the source ''sales'' has no series ''nowhere'' in the campaign''s window. Choose from: boston, c0, c1, c2, c3, t0, t1, t2, t3, zürich.
What to do: Pass this to whoever keeps the data or the campaign''s settings.', '2026-12-22 03:51:38', NULL, 1, 'Failed to send JSON POST notification: Internal server error., error=500.', 'c494ad59ee6d49c6b3a56c55d7b738f3', NULL);
INSERT INTO public.impact_alerts VALUES ('254ebca88dd9b01a', 'pager', 'radio', 1, 'lift', '2026-03-10 00:00:00', 'radio: lift of 30.3%', 'Campaign radio shows a lift as of 2026-03-10.
Total effect: +1,488 (95% interval +1,456 to +1,516)
Change against no campaign: +30.3% (95% interval +29.4% to +31.0%)
Return on spend of 360: 4.13 (95% interval 4.04 to 4.21)
Evidence: fair.
What to do: Let it run, and weigh the return against your margin before adding budget. Early figures tend to be high.', '2026-12-22 03:51:39', NULL, 2, 'Failed to send JSON POST notification: Internal server error., error=500.', 'c494ad59ee6d49c6b3a56c55d7b738f3', NULL);
INSERT INTO public.impact_alerts VALUES ('8c6b50f9025b3621', 'pager', 'tv', 1, 'lift', '2026-03-08 00:00:00', 'tv: lift of 31.0%', 'Campaign tv shows a lift as of 2026-03-08.
Total effect: +217 (95% interval +209 to +224)
Change against no campaign: +31.0% (95% interval +29.6% to +32.3%)
Return on spend of 70: 3.10 (95% interval 2.99 to 3.20)
Evidence: good.
What to do: Weigh the return against your margin to decide whether to repeat or widen the campaign.', '2026-12-22 03:51:38', NULL, 1, 'Failed to send JSON POST notification: Internal server error., error=500.', '7c13956824ce44ee9701e0979cdf6b15', NULL);
INSERT INTO public.impact_alerts VALUES ('cce16923a0f2b4d2', 'pager', 'tv', 2, 'final', '2026-03-08 00:00:00', 'tv: final result, a lift', 'Campaign tv ended on 2026-03-08 with a lift.
Total effect: +217 (95% interval +209 to +224)
Change against no campaign: +31.0% (95% interval +29.6% to +32.3%)
Return on spend of 70: 3.10 (95% interval 2.99 to 3.20)
Evidence: good.
What to do: Weigh the return against your margin to decide whether to repeat or widen the campaign.', '2026-12-22 03:51:38', NULL, 1, 'Failed to send JSON POST notification: Internal server error., error=500.', '7c13956824ce44ee9701e0979cdf6b15', NULL);
INSERT INTO public.impact_alerts VALUES ('bbbf3b0a08dc52aa', 'pager', 'price rise, Zürich', 1, 'drop', '2026-03-10 00:00:00', 'price rise, Zürich: drop of 30.2%', 'Campaign price rise, Zürich shows a drop as of 2026-03-10.
Total effect: -303 (95% interval -314 to -293)
Change against no campaign: -30.2% (95% interval -31.0% to -29.5%)
Evidence: fair. Prediction errors 3 periods apart are correlated (-0.48), so the model misses a pattern. Try a season, an AR term or more controls.
What to do: Look for an outage, a stock-out or a tracking change in the treated markets. If there is none, consider pausing the campaign.', '2026-12-22 03:51:38', NULL, 2, 'Failed to send JSON POST notification: Internal server error., error=500.', 'c494ad59ee6d49c6b3a56c55d7b738f3', NULL);
INSERT INTO public.impact_alerts VALUES ('cce16923a0f2b4d2', 'team', 'tv', 2, 'final', '2026-03-08 00:00:00', 'tv: final result, a lift', 'Campaign tv ended on 2026-03-08 with a lift.
Total effect: +217 (95% interval +209 to +224)
Change against no campaign: +31.0% (95% interval +29.6% to +32.3%)
Return on spend of 70: 3.10 (95% interval 2.99 to 3.20)
Evidence: good.
What to do: Weigh the return against your margin to decide whether to repeat or widen the campaign.', '2026-12-22 03:51:38', '2026-12-22 03:51:39', 1, NULL, '7c13956824ce44ee9701e0979cdf6b15', NULL);


INSERT INTO public.impact_campaigns VALUES ('typo', 'sales', '2026-03-02 00:00:00', NULL, NULL, 'invalid_data', 'treated: the source ''sales'' has no series ''nowhere'' in the campaign''s window. Choose from: boston, c0, c1, c2, c3, t0, t1, t2, t3, zürich.', '2026-12-22 03:51:39', '{"trouble": {"id": "72c81e96f20998df", "causes": ["series"]}}', false, 'active', '2026-12-23 15:51:38', NULL, NULL, NULL);
INSERT INTO public.impact_campaigns VALUES ('tv', 'sales', '2026-03-02 00:00:00', '2026-03-08 00:00:00', '2026-03-08 00:00:00', 'ok', NULL, '2026-12-22 03:51:39', '{"lift": {"id": "8c6b50f9025b3621", "shown": "2026-03-08"}, "final": {"id": "cce16923a0f2b4d2", "verdict": "lift", "end": "2026-03-08"}}', false, 'active', '2026-12-23 15:51:39', '2026-03-10 23:59:59', NULL, 5);
INSERT INTO public.impact_campaigns VALUES ('price rise, Zürich', 'sales', '2026-03-02 00:00:00', NULL, '2026-03-12 00:00:00', 'ok', NULL, '2026-12-22 03:51:39', '{"drop": {"id": "bbbf3b0a08dc52aa", "shown": "2026-03-10"}}', false, 'active', '2026-12-23 15:51:39', NULL, NULL, 6);
INSERT INTO public.impact_campaigns VALUES ('radio', 'sales', '2026-03-02 00:00:00', '2026-03-29 00:00:00', '2026-03-12 00:00:00', 'ok', NULL, '2026-12-22 03:51:39', '{"lift": {"id": "254ebca88dd9b01a", "shown": "2026-03-10"}}', false, 'active', '2026-12-23 15:51:39', NULL, NULL, 7);


INSERT INTO public.impact_checks VALUES ('price rise, Zürich', '2026-03-10 00:00:00', 1, 'types', 'error', true, 'Every value is a number.');
INSERT INTO public.impact_checks VALUES ('price rise, Zürich', '2026-03-10 00:00:00', 2, 'finite_values', 'error', true, 'Every value is finite.');
INSERT INTO public.impact_checks VALUES ('price rise, Zürich', '2026-03-10 00:00:00', 3, 'finite_costs', 'error', true, 'Every cost is finite.');
INSERT INTO public.impact_checks VALUES ('price rise, Zürich', '2026-03-10 00:00:00', 4, 'unique_times', 'error', true, 'No series has a period twice.');
INSERT INTO public.impact_checks VALUES ('price rise, Zürich', '2026-03-10 00:00:00', 5, 'history', 'error', true, 'There is enough history.');
INSERT INTO public.impact_checks VALUES ('price rise, Zürich', '2026-03-10 00:00:00', 6, 'freshness', 'error', true, 'The data are recent enough.');
INSERT INTO public.impact_checks VALUES ('price rise, Zürich', '2026-03-10 00:00:00', 7, 'gaps', 'error', true, 'Enough periods have a value.');
INSERT INTO public.impact_checks VALUES ('price rise, Zürich', '2026-03-10 00:00:00', 8, 'variation', 'error', true, 'The response varies before the start.');
INSERT INTO public.impact_checks VALUES ('price rise, Zürich', '2026-03-10 00:00:00', 9, 'complete_load', 'warning', true, 'The newest period looks complete.');
INSERT INTO public.impact_checks VALUES ('price rise, Zürich', '2026-03-10 00:00:00', 10, 'up_to_date', 'warning', true, 'The data reach the period that is due.');
INSERT INTO public.impact_checks VALUES ('price rise, Zürich', '2026-03-10 00:00:00', 11, 'response_gaps', 'warning', true, 'The response has no gaps.');
INSERT INTO public.impact_checks VALUES ('price rise, Zürich', '2026-03-10 00:00:00', 12, 'control_gaps', 'warning', true, 'The controls have no gaps.');
INSERT INTO public.impact_checks VALUES ('price rise, Zürich', '2026-03-10 00:00:00', 13, 'untreated_controls', 'warning', true, 'No other campaign treats a control.');
INSERT INTO public.impact_checks VALUES ('price rise, Zürich', '2026-03-10 00:00:00', 14, 'live_feed', 'warning', true, 'The response has not fallen to zero.');
INSERT INTO public.impact_checks VALUES ('radio', '2026-03-10 00:00:00', 1, 'types', 'error', true, 'Every value is a number.');
INSERT INTO public.impact_checks VALUES ('radio', '2026-03-10 00:00:00', 2, 'finite_values', 'error', true, 'Every value is finite.');
INSERT INTO public.impact_checks VALUES ('radio', '2026-03-10 00:00:00', 3, 'finite_costs', 'error', true, 'Every cost is finite.');
INSERT INTO public.impact_checks VALUES ('radio', '2026-03-10 00:00:00', 4, 'unique_times', 'error', true, 'No series has a period twice.');
INSERT INTO public.impact_checks VALUES ('radio', '2026-03-10 00:00:00', 5, 'history', 'error', true, 'There is enough history.');
INSERT INTO public.impact_checks VALUES ('radio', '2026-03-10 00:00:00', 6, 'freshness', 'error', true, 'The data are recent enough.');
INSERT INTO public.impact_checks VALUES ('radio', '2026-03-10 00:00:00', 7, 'gaps', 'error', true, 'Enough periods have a value.');
INSERT INTO public.impact_checks VALUES ('radio', '2026-03-10 00:00:00', 8, 'variation', 'error', true, 'The response varies before the start.');
INSERT INTO public.impact_checks VALUES ('radio', '2026-03-10 00:00:00', 9, 'complete_load', 'warning', true, 'The newest period looks complete.');
INSERT INTO public.impact_checks VALUES ('radio', '2026-03-10 00:00:00', 10, 'up_to_date', 'warning', true, 'The data reach the period that is due.');
INSERT INTO public.impact_checks VALUES ('radio', '2026-03-10 00:00:00', 11, 'response_gaps', 'warning', true, 'The response has no gaps.');
INSERT INTO public.impact_checks VALUES ('radio', '2026-03-10 00:00:00', 12, 'control_gaps', 'warning', true, 'The controls have no gaps.');
INSERT INTO public.impact_checks VALUES ('radio', '2026-03-10 00:00:00', 13, 'untreated_controls', 'warning', true, 'No other campaign treats a control.');
INSERT INTO public.impact_checks VALUES ('radio', '2026-03-10 00:00:00', 14, 'live_feed', 'warning', true, 'The response has not fallen to zero.');
INSERT INTO public.impact_checks VALUES ('tv', '2026-03-08 00:00:00', 1, 'types', 'error', true, 'Every value is a number.');
INSERT INTO public.impact_checks VALUES ('tv', '2026-03-08 00:00:00', 2, 'finite_values', 'error', true, 'Every value is finite.');
INSERT INTO public.impact_checks VALUES ('tv', '2026-03-08 00:00:00', 3, 'finite_costs', 'error', true, 'Every cost is finite.');
INSERT INTO public.impact_checks VALUES ('tv', '2026-03-08 00:00:00', 4, 'unique_times', 'error', true, 'No series has a period twice.');
INSERT INTO public.impact_checks VALUES ('tv', '2026-03-08 00:00:00', 5, 'history', 'error', true, 'There is enough history.');
INSERT INTO public.impact_checks VALUES ('tv', '2026-03-08 00:00:00', 6, 'freshness', 'error', true, 'The data are recent enough.');
INSERT INTO public.impact_checks VALUES ('tv', '2026-03-08 00:00:00', 7, 'gaps', 'error', true, 'Enough periods have a value.');
INSERT INTO public.impact_checks VALUES ('tv', '2026-03-08 00:00:00', 8, 'variation', 'error', true, 'The response varies before the start.');
INSERT INTO public.impact_checks VALUES ('tv', '2026-03-08 00:00:00', 9, 'complete_load', 'warning', true, 'The newest period looks complete.');
INSERT INTO public.impact_checks VALUES ('tv', '2026-03-08 00:00:00', 10, 'up_to_date', 'warning', true, 'The data reach the period that is due.');
INSERT INTO public.impact_checks VALUES ('tv', '2026-03-08 00:00:00', 11, 'response_gaps', 'warning', true, 'The response has no gaps.');
INSERT INTO public.impact_checks VALUES ('tv', '2026-03-08 00:00:00', 12, 'control_gaps', 'warning', true, 'The controls have no gaps.');
INSERT INTO public.impact_checks VALUES ('tv', '2026-03-08 00:00:00', 13, 'untreated_controls', 'warning', true, 'No other campaign treats a control.');
INSERT INTO public.impact_checks VALUES ('tv', '2026-03-08 00:00:00', 14, 'live_feed', 'warning', true, 'The response has not fallen to zero.');
INSERT INTO public.impact_checks VALUES ('price rise, Zürich', '2026-03-12 00:00:00', 1, 'types', 'error', true, 'Every value is a number.');
INSERT INTO public.impact_checks VALUES ('price rise, Zürich', '2026-03-12 00:00:00', 2, 'finite_values', 'error', true, 'Every value is finite.');
INSERT INTO public.impact_checks VALUES ('price rise, Zürich', '2026-03-12 00:00:00', 3, 'finite_costs', 'error', true, 'Every cost is finite.');
INSERT INTO public.impact_checks VALUES ('price rise, Zürich', '2026-03-12 00:00:00', 4, 'unique_times', 'error', true, 'No series has a period twice.');
INSERT INTO public.impact_checks VALUES ('price rise, Zürich', '2026-03-12 00:00:00', 5, 'history', 'error', true, 'There is enough history.');
INSERT INTO public.impact_checks VALUES ('price rise, Zürich', '2026-03-12 00:00:00', 6, 'freshness', 'error', true, 'The data are recent enough.');
INSERT INTO public.impact_checks VALUES ('price rise, Zürich', '2026-03-12 00:00:00', 7, 'gaps', 'error', true, 'Enough periods have a value.');
INSERT INTO public.impact_checks VALUES ('price rise, Zürich', '2026-03-12 00:00:00', 8, 'variation', 'error', true, 'The response varies before the start.');
INSERT INTO public.impact_checks VALUES ('price rise, Zürich', '2026-03-12 00:00:00', 9, 'complete_load', 'warning', true, 'The newest period looks complete.');
INSERT INTO public.impact_checks VALUES ('price rise, Zürich', '2026-03-12 00:00:00', 10, 'up_to_date', 'warning', true, 'The data reach the period that is due.');
INSERT INTO public.impact_checks VALUES ('price rise, Zürich', '2026-03-12 00:00:00', 11, 'response_gaps', 'warning', true, 'The response has no gaps.');
INSERT INTO public.impact_checks VALUES ('price rise, Zürich', '2026-03-12 00:00:00', 12, 'control_gaps', 'warning', true, 'The controls have no gaps.');
INSERT INTO public.impact_checks VALUES ('price rise, Zürich', '2026-03-12 00:00:00', 13, 'untreated_controls', 'warning', true, 'No other campaign treats a control.');
INSERT INTO public.impact_checks VALUES ('price rise, Zürich', '2026-03-12 00:00:00', 14, 'live_feed', 'warning', true, 'The response has not fallen to zero.');
INSERT INTO public.impact_checks VALUES ('radio', '2026-03-12 00:00:00', 1, 'types', 'error', true, 'Every value is a number.');
INSERT INTO public.impact_checks VALUES ('radio', '2026-03-12 00:00:00', 2, 'finite_values', 'error', true, 'Every value is finite.');
INSERT INTO public.impact_checks VALUES ('radio', '2026-03-12 00:00:00', 3, 'finite_costs', 'error', true, 'Every cost is finite.');
INSERT INTO public.impact_checks VALUES ('radio', '2026-03-12 00:00:00', 4, 'unique_times', 'error', true, 'No series has a period twice.');
INSERT INTO public.impact_checks VALUES ('radio', '2026-03-12 00:00:00', 5, 'history', 'error', true, 'There is enough history.');
INSERT INTO public.impact_checks VALUES ('radio', '2026-03-12 00:00:00', 6, 'freshness', 'error', true, 'The data are recent enough.');
INSERT INTO public.impact_checks VALUES ('radio', '2026-03-12 00:00:00', 7, 'gaps', 'error', true, 'Enough periods have a value.');
INSERT INTO public.impact_checks VALUES ('radio', '2026-03-12 00:00:00', 8, 'variation', 'error', true, 'The response varies before the start.');
INSERT INTO public.impact_checks VALUES ('radio', '2026-03-12 00:00:00', 9, 'complete_load', 'warning', true, 'The newest period looks complete.');
INSERT INTO public.impact_checks VALUES ('radio', '2026-03-12 00:00:00', 10, 'up_to_date', 'warning', true, 'The data reach the period that is due.');
INSERT INTO public.impact_checks VALUES ('radio', '2026-03-12 00:00:00', 11, 'response_gaps', 'warning', true, 'The response has no gaps.');
INSERT INTO public.impact_checks VALUES ('radio', '2026-03-12 00:00:00', 12, 'control_gaps', 'warning', true, 'The controls have no gaps.');
INSERT INTO public.impact_checks VALUES ('radio', '2026-03-12 00:00:00', 13, 'untreated_controls', 'warning', true, 'No other campaign treats a control.');
INSERT INTO public.impact_checks VALUES ('radio', '2026-03-12 00:00:00', 14, 'live_feed', 'warning', true, 'The response has not fallen to zero.');


INSERT INTO public.impact_controls VALUES ('tv', 'c0', 1, 0.15670635947252098, 0.0034187926132805417, 0.30327015042664157);
INSERT INTO public.impact_controls VALUES ('tv', 'c1', 1, 0.23453284375751607, 0.09419925277777191, 0.5043735657282168);
INSERT INTO public.impact_controls VALUES ('tv', 'c2', 1, 0.16707723910930955, -0.10749362898707683, 0.30929224857427456);
INSERT INTO public.impact_controls VALUES ('tv', 'c3', 1, 0.18558897702098653, 0.0018617690948316932, 0.3497475692342915);
INSERT INTO public.impact_controls VALUES ('price rise, Zürich', 'c0', 1, 0.19001086911184525, 0.041435404557908326, 0.3883487096602656);
INSERT INTO public.impact_controls VALUES ('price rise, Zürich', 'c1', 1, 0.2060884493189804, 0.057690141904730936, 0.38921207892471626);
INSERT INTO public.impact_controls VALUES ('price rise, Zürich', 'c2', 1, 0.21457803309793172, 0.008556809603322847, 0.385767804823114);
INSERT INTO public.impact_controls VALUES ('price rise, Zürich', 'c3', 1, 0.17168902406844544, -0.03586549114823589, 0.31838920317373476);


INSERT INTO public.impact_estimates VALUES ('tv', '2026-03-08 00:00:00', 'lift', 'lift', NULL, 7, true, 'flow', 0.05, 916.6700000000001, 70, 0.004987531172069825, 5.724325917761775e-08, 699.9626998453112, 692.8945412278348, 707.4369980062817, 216.70730015468882, 209.2330019937184, 223.77545877216528, 30.958185736384117, 29.890428856245485, 31.967922681737896, 0.309598354601724, 0.29576202910419536, 0.32295745666523357, 3.095818573638412, 2.989042885624549, 3.1967922681737897, NULL, 1, 1, '2026-03-02 00:00:00', 'good', 'bsts', 'auto: local level; AR(1) errors; 4 controls, pooled; season of 7; on square roots; outliers discounted', 0.9700064252740084, 0.0028850634669242503, 1, 1, 1.0191192747964144, 137.32877805848094, true, '{"source": "sales", "treated": ["boston"], "start": "2026-03-02", "end": "2026-03-08", "draws": 400, "id": "tv"}', '18f7cc77a707dace17f2002b002eb2c654d4e3195cb8a4c83bf32ef0ca330962', '392be96a7353c6f936f7e6f06cc6a6a2c39a948d37fc845b05de69dfe383167d', 0, '0.1.0');
INSERT INTO public.impact_estimates VALUES ('price rise, Zürich', '2026-03-10 00:00:00', 'drop', 'drop', NULL, 9, false, 'flow', 0.05, 699.46, 0, 0.004987531172069825, 3.843409453817747e-06, 1002.4803413422266, 992.4416401893503, 1013.4398130621327, -303.0203413422265, -313.9798130621326, -292.9816401893503, -33.66892681580295, -34.88664589579251, -32.55351557659448, -0.3022706070589982, -0.3098159446819393, -0.2952129660072018, NULL, NULL, NULL, NULL, -1, -1, '2026-03-02 00:00:00', 'fair', 'bsts', 'auto: local level; AR(1) errors; 4 controls, pooled; season of 7; on square roots; outliers discounted', 0.9705466431034573, NULL, NULL, 1, 1.0202816540277198, 186.79750678273655, true, '{"source": "sales", "treated": ["z\u00fcrich"], "start": "2026-03-02", "draws": 400, "id": "price rise, Z\u00fcrich"}', '50e40dfa444b40d2cb90a84f455627f82beab1e507b4ef68013b2f790122e193', '26b255a134ab31fc4bb630e1e1516f8db91660ba88598e859cddd0225ae859e1', 0, '0.1.0');
INSERT INTO public.impact_estimates VALUES ('radio', '2026-03-10 00:00:00', 'lift', 'lift', NULL, 9, false, 'flow', 0.05, 6400.44, 360, 0.004987531172069825, 1.707524932363924e-08, 4912.4538734975595, 4884.74337532103, 4944.473256230532, 1487.9861265024401, 1455.966743769468, 1515.6966246789698, 165.33179183360446, 161.774082641052, 168.4107360754411, 0.30290078336003323, 0.2944634682642491, 0.310291965865936, 4.133294795840111, 4.0443520660263, 4.210268401886027, NULL, 1, 1, '2026-03-02 00:00:00', 'fair', 'transfer', 'Causal Transfer on 4 treated and 4 untreated series', 0.9922938274356119, NULL, NULL, 1, 1.0484110273584337, 198.30151261739042, true, '{"source": "sales", "treated": {"where": {"arm": ["test"]}}, "start": "2026-03-02", "end": "2026-03-29", "draws": 400, "id": "radio", "method": "transfer", "transfer": {"group": "area", "horizon": 5}}', 'e8cd2532504f1c331f6ed30a256e20c3ad8bc4c3cea05aeeed5d6e91adadbae9', '62c36b1b2d17872220d955cf8cdbd2b5eda2275df32551150194a0d1a01b1fbf', 0, '0.1.0');
INSERT INTO public.impact_estimates VALUES ('price rise, Zürich', '2026-03-12 00:00:00', 'drop', 'drop', NULL, 11, false, 'flow', 0.05, 860.95, 0, 0.004987531172069825, 2.686749960596588e-06, 1233.853148673447, 1221.8645016275268, 1246.341312251523, -372.90314867344705, -385.391312251523, -360.91450162752676, -33.90028624304064, -35.035573841047544, -32.81040923886607, -0.30222652434316555, -0.3092181158268045, -0.29538013515147354, NULL, NULL, NULL, NULL, -1, -1, '2026-03-02 00:00:00', 'fair', 'bsts', 'auto: local level; AR(1) errors; 4 controls, pooled; season of 7; on square roots; outliers discounted', 0.9705466431034573, NULL, NULL, 1, 1.0202816540277198, 186.79750678273655, true, '{"source": "sales", "treated": ["z\u00fcrich"], "start": "2026-03-02", "draws": 400, "id": "price rise, Z\u00fcrich"}', '276d06d922115ac2ef0efc15608a3f50bc830e90df0b5eb601d1257aff11ba92', '26b255a134ab31fc4bb630e1e1516f8db91660ba88598e859cddd0225ae859e1', 0, '0.1.0');
INSERT INTO public.impact_estimates VALUES ('radio', '2026-03-12 00:00:00', 'lift', 'lift', NULL, 11, false, 'flow', 0.05, 7877.17, 440, 0.004987531172069825, 6.405093402860795e-09, 6048.022890157875, 6020.302583425067, 6080.163189096113, 1829.1471098421252, 1797.0068109038875, 1856.8674165749335, 166.28610089473867, 163.36425553671705, 168.80612877953942, 0.30243720023261655, 0.295552398022237, 0.3084342341342128, 4.157152522368467, 4.0841063884179265, 4.220153219488485, NULL, 1, 1, '2026-03-02 00:00:00', 'fair', 'transfer', 'Causal Transfer on 4 treated and 4 untreated series', 0.9922938274356119, NULL, NULL, 1, 1.030766297524067, 218.25213372686642, true, '{"source": "sales", "treated": {"where": {"arm": ["test"]}}, "start": "2026-03-02", "end": "2026-03-29", "draws": 400, "id": "radio", "method": "transfer", "transfer": {"group": "area", "horizon": 5}}', 'e783af026b20e82bd46bc62cb9d747304d52eabff17ceec3fb198384d6d72fd0', '62c36b1b2d17872220d955cf8cdbd2b5eda2275df32551150194a0d1a01b1fbf', 0, '0.1.0');


INSERT INTO public.impact_evidence VALUES ('tv', '2026-03-08 00:00:00', 1, 'backtest', 'passed', 0.0028850634669242503, NULL, 'In 8 of 8 backtests of 7 periods the interval held the true total, and the total was typically off by 0.3%.');
INSERT INTO public.impact_evidence VALUES ('tv', '2026-03-08 00:00:00', 2, 'placebo_in_time', 'passed', 0, NULL, '0 of 8 pretend campaigns before the start showed an effect that was not there.');
INSERT INTO public.impact_evidence VALUES ('tv', '2026-03-08 00:00:00', 3, 'autocorrelation', 'passed', -0.2672894447638825, NULL, 'Prediction errors show no clear pattern.');
INSERT INTO public.impact_evidence VALUES ('tv', '2026-03-08 00:00:00', 4, 'reliance', 'passed', 0.3111837327318107, NULL, 'The estimate does not rest on a single control.');
INSERT INTO public.impact_evidence VALUES ('tv', '2026-03-08 00:00:00', 5, 'affected_control', 'passed', NULL, NULL, 'No control jumped when the campaign started.');
INSERT INTO public.impact_evidence VALUES ('tv', '2026-03-08 00:00:00', 6, 'placebo_on_controls', 'passed', 0, NULL, 'Analysed as if they had had the campaign, 0 of 4 controls show an effect.');
INSERT INTO public.impact_evidence VALUES ('tv', '2026-03-08 00:00:00', 7, 'convergence', 'passed', 1.0191192747964144, NULL, 'The chains agree (R-hat 1.02, 137 effective draws).');
INSERT INTO public.impact_evidence VALUES ('price rise, Zürich', '2026-03-10 00:00:00', 1, 'backtest', 'note', 0.001835311613178082, NULL, 'In 4 of 4 backtests of 14 periods the interval held the true total, and the total was typically off by 0.2%. The history allows none longer, so they say nothing of the campaign''s full 28 periods.');
INSERT INTO public.impact_evidence VALUES ('price rise, Zürich', '2026-03-10 00:00:00', 2, 'placebo_in_time', 'passed', 0, NULL, '0 of 4 pretend campaigns before the start showed an effect that was not there.');
INSERT INTO public.impact_evidence VALUES ('price rise, Zürich', '2026-03-10 00:00:00', 3, 'autocorrelation', 'warning', -0.47762526125439414, NULL, 'Prediction errors 3 periods apart are correlated (-0.48), so the model misses a pattern. Try a season, an AR term or more controls.');
INSERT INTO public.impact_evidence VALUES ('price rise, Zürich', '2026-03-10 00:00:00', 4, 'reliance', 'passed', 0.2773856210314984, NULL, 'The estimate does not rest on a single control.');
INSERT INTO public.impact_evidence VALUES ('price rise, Zürich', '2026-03-10 00:00:00', 5, 'affected_control', 'passed', NULL, NULL, 'No control jumped when the campaign started.');
INSERT INTO public.impact_evidence VALUES ('price rise, Zürich', '2026-03-10 00:00:00', 6, 'placebo_on_controls', 'passed', 0, NULL, 'Analysed as if they had had the campaign, 0 of 4 controls show an effect.');
INSERT INTO public.impact_evidence VALUES ('price rise, Zürich', '2026-03-10 00:00:00', 7, 'convergence', 'passed', 1.0202816540277198, NULL, 'The chains agree (R-hat 1.02, 187 effective draws).');
INSERT INTO public.impact_evidence VALUES ('radio', '2026-03-10 00:00:00', 1, 'backtest', 'note', NULL, NULL, 'The history is too short for a backtest of 28 periods.');
INSERT INTO public.impact_evidence VALUES ('radio', '2026-03-10 00:00:00', 2, 'overlap', 'passed', 0.5, NULL, 'Nothing shows that treated and untreated units fail to overlap.');
INSERT INTO public.impact_evidence VALUES ('radio', '2026-03-10 00:00:00', 3, 'panel_convergence', 'passed', 1.0484110273584337, NULL, 'The chains of the panel''s parameters agree (R-hat 1.05, 198 effective draws).');
INSERT INTO public.impact_evidence VALUES ('price rise, Zürich', '2026-03-12 00:00:00', 1, 'backtest', 'note', 0.001835311613178082, NULL, 'In 4 of 4 backtests of 14 periods the interval held the true total, and the total was typically off by 0.2%. The history allows none longer, so they say nothing of the campaign''s full 28 periods.');
INSERT INTO public.impact_evidence VALUES ('price rise, Zürich', '2026-03-12 00:00:00', 2, 'placebo_in_time', 'passed', 0, NULL, '0 of 4 pretend campaigns before the start showed an effect that was not there.');
INSERT INTO public.impact_evidence VALUES ('price rise, Zürich', '2026-03-12 00:00:00', 3, 'autocorrelation', 'warning', -0.47762526125439414, NULL, 'Prediction errors 3 periods apart are correlated (-0.48), so the model misses a pattern. Try a season, an AR term or more controls.');
INSERT INTO public.impact_evidence VALUES ('price rise, Zürich', '2026-03-12 00:00:00', 4, 'reliance', 'passed', 0.2773856210314984, NULL, 'The estimate does not rest on a single control.');
INSERT INTO public.impact_evidence VALUES ('price rise, Zürich', '2026-03-12 00:00:00', 5, 'affected_control', 'passed', NULL, NULL, 'No control jumped when the campaign started.');
INSERT INTO public.impact_evidence VALUES ('price rise, Zürich', '2026-03-12 00:00:00', 6, 'placebo_on_controls', 'passed', 0, NULL, 'Analysed as if they had had the campaign, 0 of 4 controls show an effect.');
INSERT INTO public.impact_evidence VALUES ('price rise, Zürich', '2026-03-12 00:00:00', 7, 'convergence', 'passed', 1.0202816540277198, NULL, 'The chains agree (R-hat 1.02, 187 effective draws).');
INSERT INTO public.impact_evidence VALUES ('radio', '2026-03-12 00:00:00', 1, 'backtest', 'note', NULL, NULL, 'The history is too short for a backtest of 28 periods.');
INSERT INTO public.impact_evidence VALUES ('radio', '2026-03-12 00:00:00', 2, 'overlap', 'passed', 0.5, NULL, 'Nothing shows that treated and untreated units fail to overlap.');
INSERT INTO public.impact_evidence VALUES ('radio', '2026-03-12 00:00:00', 3, 'panel_convergence', 'passed', 1.030766297524067, NULL, 'The chains of the panel''s parameters agree (R-hat 1.03, 218 effective draws).');


INSERT INTO public.impact_forecasts VALUES ('radio', '2026-03-13 00:00:00', false, 158.32290702696224, 144.23078077361822, 172.44876196494135, 1987.4700168690872, 1952.1396605259647, 2021.0510583739715);
INSERT INTO public.impact_forecasts VALUES ('radio', '2026-03-14 00:00:00', false, 153.56284668385987, 133.8618680249164, 169.68057577488528, 2141.0328635529468, 2094.831001254834, 2182.4904336448712);
INSERT INTO public.impact_forecasts VALUES ('radio', '2026-03-15 00:00:00', false, 152.33917045743502, 127.74736713875093, 172.19123647364196, 2293.372034010382, 2229.167886754644, 2348.35395272674);
INSERT INTO public.impact_forecasts VALUES ('radio', '2026-03-16 00:00:00', false, 165.16581514636033, 137.7610427293949, 193.03975627957377, 2458.5378491567426, 2372.3417299041785, 2536.4123473386103);
INSERT INTO public.impact_forecasts VALUES ('radio', '2026-03-17 00:00:00', false, 168.4761637864967, 133.3737770488377, 202.4569594687675, 2627.014012943239, 2510.333045466703, 2740.612939280551);


INSERT INTO public.impact_groups VALUES ('radio', 'city', 4, 2, 874.1343422236657, 852.5491571308571, 892.7510935117276, 45.72971840581743, 44.91045828747795, 46.597567377098834, 0.2991807245567217, 0.2938208219736773, 0.3048585133795093, -0.0042436299119314545, -0.009394793048416783, -1.5346867636878425e-05);
INSERT INTO public.impact_groups VALUES ('radio', 'rural', 4, 2, 955.0127676184585, 938.1146212775346, 969.5870502250535, 49.47952799867544, 48.69961940493218, 50.3102318937737, 0.30342435446865307, 0.29864170452891564, 0.30851849750759913, 0.0042436299119314545, 1.5346867636878425e-05, 0.009394793048416783);


INSERT INTO public.impact_history VALUES ('tv', '2026-01-19 00:00:00', 105.34, NULL, NULL, NULL);
INSERT INTO public.impact_history VALUES ('tv', '2026-01-20 00:00:00', 98.82, 98.59440304558557, 95.2799523074719, 101.96552134284309);
INSERT INTO public.impact_history VALUES ('tv', '2026-01-21 00:00:00', 106.56, 108.45085037884745, 105.42345539447801, 111.5211003452383);
INSERT INTO public.impact_history VALUES ('tv', '2026-01-22 00:00:00', 102.46, 100.20369868521549, 97.45302242491073, 102.9926563973925);
INSERT INTO public.impact_history VALUES ('tv', '2026-01-23 00:00:00', 95.66, 95.1083386856049, 92.50895242479345, 97.74374046061669);
INSERT INTO public.impact_history VALUES ('tv', '2026-01-24 00:00:00', 89.91, 91.5529828080676, 89.05074515470808, 94.08989025392337);
INSERT INTO public.impact_history VALUES ('tv', '2026-01-25 00:00:00', 87.75, 87.53644901676421, 85.12140322394599, 89.98527683230527);
INSERT INTO public.impact_history VALUES ('tv', '2026-01-26 00:00:00', 98.34, 98.95926671199842, 96.55454581401985, 101.39356557808321);
INSERT INTO public.impact_history VALUES ('tv', '2026-01-27 00:00:00', 104.42, 103.18137976008985, 100.73387368776277, 105.65826324107483);
INSERT INTO public.impact_history VALUES ('tv', '2026-01-28 00:00:00', 115.73, 116.6915604788487, 114.0956076798101, 119.31671413927478);
INSERT INTO public.impact_history VALUES ('tv', '2026-01-29 00:00:00', 103.23, 104.26005260693259, 101.81338291964248, 106.7357721497605);
INSERT INTO public.impact_history VALUES ('tv', '2026-01-30 00:00:00', 96.18, 95.29274636944983, 92.95947747745063, 97.65493578472514);
INSERT INTO public.impact_history VALUES ('tv', '2026-01-31 00:00:00', 92.51, 90.4767442652009, 88.20793243682479, 92.77436502502111);
INSERT INTO public.impact_history VALUES ('tv', '2026-02-01 00:00:00', 89.58, 91.26328324192076, 88.9884182180883, 93.56685932321312);
INSERT INTO public.impact_history VALUES ('tv', '2026-02-02 00:00:00', 96.34, 95.97470968214492, 93.68466909427492, 98.29240235391059);
INSERT INTO public.impact_history VALUES ('tv', '2026-02-03 00:00:00', 105.41, 104.95904417294423, 102.56499422000883, 107.38071341243446);
INSERT INTO public.impact_history VALUES ('tv', '2026-02-04 00:00:00', 108.64, 108.3570173749722, 105.92579693102734, 110.81582296661685);
INSERT INTO public.impact_history VALUES ('tv', '2026-02-05 00:00:00', 104.35, 102.8508184167847, 100.48393916732456, 105.2452498035585);
INSERT INTO public.impact_history VALUES ('tv', '2026-02-06 00:00:00', 98.21, 99.7117809107368, 97.38282941720936, 102.06825321977006);
INSERT INTO public.impact_history VALUES ('tv', '2026-02-07 00:00:00', 91.96, 91.0959851484987, 88.87172055414636, 93.34774101918275);
INSERT INTO public.impact_history VALUES ('tv', '2026-02-08 00:00:00', 92.77, 93.74230880876921, 91.4869192198911, 96.02516150812598);
INSERT INTO public.impact_history VALUES ('tv', '2026-02-09 00:00:00', 106.04, 104.2618270869327, 101.90415842716514, 106.64645840614008);
INSERT INTO public.impact_history VALUES ('tv', '2026-02-10 00:00:00', 107.87, 108.1182501610471, 105.71755748492015, 110.54589579236007);
INSERT INTO public.impact_history VALUES ('tv', '2026-02-11 00:00:00', 105.91, 105.61849134792388, 103.2463366749628, 108.01758832283988);
INSERT INTO public.impact_history VALUES ('tv', '2026-02-12 00:00:00', 101.2, 102.70865295718933, 100.37005654387914, 105.07418087171018);
INSERT INTO public.impact_history VALUES ('tv', '2026-02-13 00:00:00', 99.83, 97.89114387165267, 95.60882464369841, 100.20038383907688);
INSERT INTO public.impact_history VALUES ('tv', '2026-02-14 00:00:00', 98.76, 98.00366729270657, 95.72047852417492, 100.31376613983915);
INSERT INTO public.impact_history VALUES ('tv', '2026-02-15 00:00:00', 93.69, 92.87666410931982, 90.65479708125446, 95.1254304708941);
INSERT INTO public.impact_history VALUES ('tv', '2026-02-16 00:00:00', 100.41, 100.14682979544705, 97.85164010312774, 102.4686261211644);
INSERT INTO public.impact_history VALUES ('tv', '2026-02-17 00:00:00', 109.61, 108.90961322613116, 106.51574477631392, 111.33008385095276);
INSERT INTO public.impact_history VALUES ('tv', '2026-02-18 00:00:00', 104.5, 104.57595308381093, 102.23065981711443, 106.9478440365721);
INSERT INTO public.impact_history VALUES ('tv', '2026-02-19 00:00:00', 101.8, 101.9226517441676, 99.60766411864293, 104.26423261192244);
INSERT INTO public.impact_history VALUES ('tv', '2026-02-20 00:00:00', 98.38, 99.41175128274318, 97.12581223481685, 101.72427911084019);
INSERT INTO public.impact_history VALUES ('tv', '2026-02-21 00:00:00', 95.31, 94.27016658494657, 92.04466361002012, 96.52225381066413);
INSERT INTO public.impact_history VALUES ('tv', '2026-02-22 00:00:00', 92.56, 93.64984780826494, 91.43192061880175, 95.8943544802822);
INSERT INTO public.impact_history VALUES ('tv', '2026-02-23 00:00:00', 101.41, 101.82152623655735, 99.51663897247562, 104.15280034766843);
INSERT INTO public.impact_history VALUES ('tv', '2026-02-24 00:00:00', 97.45, 97.43687974073829, 95.182579838548, 99.7175634885013);
INSERT INTO public.impact_history VALUES ('tv', '2026-02-25 00:00:00', 111.09, 110.21109242503098, 107.81284478378592, 112.63572141603186);
INSERT INTO public.impact_history VALUES ('tv', '2026-02-26 00:00:00', 101.17, 100.2909879351852, 98.00392183660296, 102.60443315418861);
INSERT INTO public.impact_history VALUES ('tv', '2026-02-27 00:00:00', 90.27, 91.47209070847197, 89.28857369174798, 93.68198470557722);
INSERT INTO public.impact_history VALUES ('tv', '2026-02-28 00:00:00', 91.3, 93.29468312826516, 91.08947892477879, 95.52626215393114);
INSERT INTO public.impact_history VALUES ('tv', '2026-03-01 00:00:00', 95.84, 95.76151146502967, 93.52726880276784, 98.02212660506702);
INSERT INTO public.impact_history VALUES ('price rise, Zürich', '2026-01-19 00:00:00', 118.23, NULL, NULL, NULL);
INSERT INTO public.impact_history VALUES ('price rise, Zürich', '2026-01-20 00:00:00', 109.94, 110.67408708553, 107.15614866020438, 114.2488436003914);
INSERT INTO public.impact_history VALUES ('price rise, Zürich', '2026-01-21 00:00:00', 117.92, 121.15328316380622, 117.94086582644775, 124.40886379462219);
INSERT INTO public.impact_history VALUES ('price rise, Zürich', '2026-01-22 00:00:00', 111.6, 111.53574241831484, 108.61777522467831, 114.49238674332058);
INSERT INTO public.impact_history VALUES ('price rise, Zürich', '2026-01-23 00:00:00', 104.08, 105.18438233725914, 102.43313256315726, 107.97209198158761);
INSERT INTO public.impact_history VALUES ('price rise, Zürich', '2026-01-24 00:00:00', 101.24, 100.96430120592171, 98.3180609492917, 103.64568203462755);
INSERT INTO public.impact_history VALUES ('price rise, Zürich', '2026-01-25 00:00:00', 94.17, 97.03063081923496, 94.4690498859401, 99.62647807819118);
INSERT INTO public.impact_history VALUES ('price rise, Zürich', '2026-01-26 00:00:00', 110.41, 109.16141175870719, 106.51750530461568, 111.83772983680684);
INSERT INTO public.impact_history VALUES ('price rise, Zürich', '2026-01-27 00:00:00', 115.09, 114.04268295350808, 111.35187946491166, 116.76561091454957);
INSERT INTO public.impact_history VALUES ('price rise, Zürich', '2026-01-28 00:00:00', 128.24, 128.9985345651426, 126.14663028293742, 131.8823172178328);
INSERT INTO public.impact_history VALUES ('price rise, Zürich', '2026-01-29 00:00:00', 113.58, 114.86646630867611, 112.1849750482605, 117.57962724746433);
INSERT INTO public.impact_history VALUES ('price rise, Zürich', '2026-01-30 00:00:00', 104.22, 104.9314463537514, 102.37638560986915, 107.51799931518775);
INSERT INTO public.impact_history VALUES ('price rise, Zürich', '2026-01-31 00:00:00', 100.54, 100.11216335508713, 97.62282467554141, 102.63284222725694);
INSERT INTO public.impact_history VALUES ('price rise, Zürich', '2026-02-01 00:00:00', 101.56, 100.18304458688894, 97.69802189636692, 102.69927582795881);
INSERT INTO public.impact_history VALUES ('price rise, Zürich', '2026-02-02 00:00:00', 108.57, 106.37337535243277, 103.8354727537361, 108.94191978371158);
INSERT INTO public.impact_history VALUES ('price rise, Zürich', '2026-02-03 00:00:00', 115.39, 115.986746596421, 113.3385175027045, 118.6655582392667);
INSERT INTO public.impact_history VALUES ('price rise, Zürich', '2026-02-04 00:00:00', 120.94, 119.87199565871848, 117.18209597382776, 122.59241915018274);
INSERT INTO public.impact_history VALUES ('price rise, Zürich', '2026-02-05 00:00:00', 113.19, 113.46492903346899, 110.85069497496939, 116.10963110692664);
INSERT INTO public.impact_history VALUES ('price rise, Zürich', '2026-02-06 00:00:00', 111.1, 109.70736113987807, 107.1392179116622, 112.30592030064733);
INSERT INTO public.impact_history VALUES ('price rise, Zürich', '2026-02-07 00:00:00', 101.5, 100.79476369297761, 98.3357216994708, 103.28417330228136);
INSERT INTO public.impact_history VALUES ('price rise, Zürich', '2026-02-08 00:00:00', 104.57, 103.7340095698876, 101.24098876381278, 106.25735301362863);
INSERT INTO public.impact_history VALUES ('price rise, Zürich', '2026-02-09 00:00:00', 114.02, 115.97552947023448, 113.35016584187785, 118.63094973930961);
INSERT INTO public.impact_history VALUES ('price rise, Zürich', '2026-02-10 00:00:00', 118.49, 119.20671461364752, 116.54573358835037, 121.89773157541268);
INSERT INTO public.impact_history VALUES ('price rise, Zürich', '2026-02-11 00:00:00', 116.1, 116.77920980748397, 114.14655979519716, 119.44187410234044);
INSERT INTO public.impact_history VALUES ('price rise, Zürich', '2026-02-12 00:00:00', 114.72, 112.89839361614587, 110.31103557314059, 115.51574432817539);
INSERT INTO public.impact_history VALUES ('price rise, Zürich', '2026-02-13 00:00:00', 108.62, 108.2370328535583, 105.70485061731516, 110.79918664725008);
INSERT INTO public.impact_history VALUES ('price rise, Zürich', '2026-02-14 00:00:00', 107.5, 108.26352596456397, 105.73189028141522, 110.82511277289154);
INSERT INTO public.impact_history VALUES ('price rise, Zürich', '2026-02-15 00:00:00', 101.78, 102.67359838295572, 100.20939118195264, 105.16773683207573);
INSERT INTO public.impact_history VALUES ('price rise, Zürich', '2026-02-16 00:00:00', 109.68, 110.39950411299873, 107.84990414504622, 112.97888964528987);
INSERT INTO public.impact_history VALUES ('price rise, Zürich', '2026-02-17 00:00:00', 119.49, 119.84065426599648, 117.1840521401207, 122.52703285113509);
INSERT INTO public.impact_history VALUES ('price rise, Zürich', '2026-02-18 00:00:00', 114.72, 115.4484595859227, 112.84168509884351, 118.08500099418575);
INSERT INTO public.impact_history VALUES ('price rise, Zürich', '2026-02-19 00:00:00', 113.34, 112.27170976019367, 109.70167495597589, 114.87150173676646);
INSERT INTO public.impact_history VALUES ('price rise, Zürich', '2026-02-20 00:00:00', 111.56, 109.39965941111532, 106.86331720065225, 111.96574898349743);
INSERT INTO public.impact_history VALUES ('price rise, Zürich', '2026-02-21 00:00:00', 103.09, 104.00992574063045, 101.53762708963096, 106.51196194683853);
INSERT INTO public.impact_history VALUES ('price rise, Zürich', '2026-02-22 00:00:00', 102.87, 103.43549922494377, 100.97048699178349, 105.93023909160023);
INSERT INTO public.impact_history VALUES ('price rise, Zürich', '2026-02-23 00:00:00', 111.04, 112.35324245506611, 109.78730730736488, 114.94881758889973);
INSERT INTO public.impact_history VALUES ('price rise, Zürich', '2026-02-24 00:00:00', 106.21, 107.24671596469973, 104.74030908814952, 109.78275812195508);
INSERT INTO public.impact_history VALUES ('price rise, Zürich', '2026-02-25 00:00:00', 122.47, 121.54987759882636, 118.88081561401953, 124.24857020723204);
INSERT INTO public.impact_history VALUES ('price rise, Zürich', '2026-02-26 00:00:00', 111.5, 110.60876057876827, 108.06354236574737, 113.18360465243808);
INSERT INTO public.impact_history VALUES ('price rise, Zürich', '2026-02-27 00:00:00', 100.68, 100.96722359908642, 98.53632489208161, 103.42774327232881);
INSERT INTO public.impact_history VALUES ('price rise, Zürich', '2026-02-28 00:00:00', 102.67, 102.5280066024021, 100.07848432228862, 105.0071448076972);
INSERT INTO public.impact_history VALUES ('price rise, Zürich', '2026-03-01 00:00:00', 105.55, 106.01124302772956, 103.52043182217876, 108.53166483827894);
INSERT INTO public.impact_history VALUES ('radio', '2026-01-19 00:00:00', 573.19, 571.11287591421, 565.0581381052194, 577.1676137232006);
INSERT INTO public.impact_history VALUES ('radio', '2026-01-20 00:00:00', 530.21, 535.5767911116236, 529.522053302633, 541.6315289206142);
INSERT INTO public.impact_history VALUES ('radio', '2026-01-21 00:00:00', 591.23, 588.1452184367226, 582.0904806277321, 594.1999562457132);
INSERT INTO public.impact_history VALUES ('radio', '2026-01-22 00:00:00', 550.3299999999999, 547.6700382461312, 541.6153004371406, 553.7247760551218);
INSERT INTO public.impact_history VALUES ('radio', '2026-01-23 00:00:00', 514.55, 512.6554046183952, 506.60066680940463, 518.7101424273858);
INSERT INTO public.impact_history VALUES ('radio', '2026-01-24 00:00:00', 494.23999999999995, 494.9315269869411, 488.8767891779505, 500.9862647959317);
INSERT INTO public.impact_history VALUES ('radio', '2026-01-25 00:00:00', 475.18, 473.98466314147134, 467.92992533248076, 480.0394009504619);
INSERT INTO public.impact_history VALUES ('radio', '2026-01-26 00:00:00', 532.26, 536.0228904620753, 529.9681526530848, 542.0776282710659);
INSERT INTO public.impact_history VALUES ('radio', '2026-01-27 00:00:00', 560.03, 559.4703900839862, 553.4156522749956, 565.5251278929768);
INSERT INTO public.impact_history VALUES ('radio', '2026-01-28 00:00:00', 638.67, 634.2594561129029, 628.2047183039123, 640.3141939218934);
INSERT INTO public.impact_history VALUES ('radio', '2026-01-29 00:00:00', 562.33, 565.8158587404787, 559.7611209314881, 571.8705965494693);
INSERT INTO public.impact_history VALUES ('radio', '2026-01-30 00:00:00', 514.47, 514.1320290193416, 508.07729121035106, 520.1867668283322);
INSERT INTO public.impact_history VALUES ('radio', '2026-01-31 00:00:00', 493.21000000000004, 491.54182090762487, 485.4870830986343, 497.59655871661545);
INSERT INTO public.impact_history VALUES ('radio', '2026-02-01 00:00:00', 495.71000000000004, 491.52480210572503, 485.47006429673445, 497.5795399147156);
INSERT INTO public.impact_history VALUES ('radio', '2026-02-02 00:00:00', 524.3, 519.19957670998, 513.1448389009894, 525.2543145189705);
INSERT INTO public.impact_history VALUES ('radio', '2026-02-03 00:00:00', 565.9100000000001, 567.1436313911763, 561.0888935821857, 573.1983692001669);
INSERT INTO public.impact_history VALUES ('radio', '2026-02-04 00:00:00', 593.5999999999999, 589.057841126697, 583.0031033177064, 595.1125789356876);
INSERT INTO public.impact_history VALUES ('radio', '2026-02-05 00:00:00', 557.53, 558.4257173702093, 552.3709795612187, 564.4804551791999);
INSERT INTO public.impact_history VALUES ('radio', '2026-02-06 00:00:00', 534.27, 537.8234612293069, 531.7687234203163, 543.8781990382975);
INSERT INTO public.impact_history VALUES ('radio', '2026-02-07 00:00:00', 496.1, 492.36964269918553, 486.31490489019495, 498.4243805081761);
INSERT INTO public.impact_history VALUES ('radio', '2026-02-08 00:00:00', 508.03, 507.75682603021136, 501.7020882212208, 513.8115638392019);
INSERT INTO public.impact_history VALUES ('radio', '2026-02-09 00:00:00', 564.08, 565.1511208789905, 559.0963830699999, 571.205858687981);
INSERT INTO public.impact_history VALUES ('radio', '2026-02-10 00:00:00', 585.3900000000001, 583.8779669941123, 577.8232291851217, 589.9327048031029);
INSERT INTO public.impact_history VALUES ('radio', '2026-02-11 00:00:00', 572.46, 574.8784579272267, 568.8237201182361, 580.9331957362173);
INSERT INTO public.impact_history VALUES ('radio', '2026-02-12 00:00:00', 558.15, 556.2025254961464, 550.1477876871559, 562.257263305137);
INSERT INTO public.impact_history VALUES ('radio', '2026-02-13 00:00:00', 528.42, 529.4833725707608, 523.4286347617702, 535.5381103797514);
INSERT INTO public.impact_history VALUES ('radio', '2026-02-14 00:00:00', 528.15, 530.3514174796856, 524.296679670695, 536.4061552886761);
INSERT INTO public.impact_history VALUES ('radio', '2026-02-15 00:00:00', 502.89, 502.7275629524397, 496.67282514344913, 508.7823007614303);
INSERT INTO public.impact_history VALUES ('radio', '2026-02-16 00:00:00', 534.88, 540.5765255616457, 534.5217877526551, 546.6312633706362);
INSERT INTO public.impact_history VALUES ('radio', '2026-02-17 00:00:00', 589.0699999999999, 588.0518815426866, 581.997143733696, 594.1066193516772);
INSERT INTO public.impact_history VALUES ('radio', '2026-02-18 00:00:00', 565.52, 569.5457864534433, 563.4910486444527, 575.6005242624339);
INSERT INTO public.impact_history VALUES ('radio', '2026-02-19 00:00:00', 554.6, 551.9533693439762, 545.8986315349856, 558.0081071529668);
INSERT INTO public.impact_history VALUES ('radio', '2026-02-20 00:00:00', 539.07, 534.6450300197374, 528.5902922107468, 540.699767828728);
INSERT INTO public.impact_history VALUES ('radio', '2026-02-21 00:00:00', 506.34, 509.67921350918857, 503.624475700198, 515.7339513181792);
INSERT INTO public.impact_history VALUES ('radio', '2026-02-22 00:00:00', 507.46000000000004, 506.5878952171467, 500.5331574081561, 512.6426330261372);
INSERT INTO public.impact_history VALUES ('radio', '2026-02-23 00:00:00', 553.28, 548.8811476706896, 542.8264098616991, 554.9358854796802);
INSERT INTO public.impact_history VALUES ('radio', '2026-02-24 00:00:00', 530.4100000000001, 525.6721995905684, 519.6174617815778, 531.726937399559);
INSERT INTO public.impact_history VALUES ('radio', '2026-02-25 00:00:00', 595.87, 599.9804955181386, 593.925757709148, 606.0352333271292);
INSERT INTO public.impact_history VALUES ('radio', '2026-02-26 00:00:00', 542.7, 543.7492413046707, 537.6945034956801, 549.8039791136613);
INSERT INTO public.impact_history VALUES ('radio', '2026-02-27 00:00:00', 491.26, 492.55791793992535, 486.50318013093477, 498.6126557489159);
INSERT INTO public.impact_history VALUES ('radio', '2026-02-28 00:00:00', 504.61, 502.3906784676216, 496.33594065863105, 508.4454162766122);
INSERT INTO public.impact_history VALUES ('radio', '2026-03-01 00:00:00', 515.3299999999999, 520.9594970044329, 514.9047591954424, 527.0142348134235);


INSERT INTO public.impact_jobs VALUES (2, '7c13956824ce44ee9701e0979cdf6b15', 'price rise, Zürich', 'done', false, '2026-03-10', '2026-12-22 03:51:38', '2026-12-22 03:51:38', '{"source": "sales", "treated": ["z\u00fcrich"], "start": "2026-03-02", "draws": 400, "id": "price rise, Z\u00fcrich"}', '2026-03-10 00:00:00', '50e40dfa444b40d2cb90a84f455627f82beab1e507b4ef68013b2f790122e193', 'null', 3, NULL, 1, NULL);
INSERT INTO public.impact_jobs VALUES (1, '7c13956824ce44ee9701e0979cdf6b15', 'tv', 'done', false, '2026-03-10', '2026-12-22 03:51:38', '2026-12-22 03:51:38', '{"source": "sales", "treated": ["boston"], "start": "2026-03-02", "end": "2026-03-08", "draws": 400, "id": "tv"}', '2026-03-08 00:00:00', '18f7cc77a707dace17f2002b002eb2c654d4e3195cb8a4c83bf32ef0ca330962', 'null', 2, NULL, 1, NULL);
INSERT INTO public.impact_jobs VALUES (7, 'c494ad59ee6d49c6b3a56c55d7b738f3', 'radio', 'done', false, '2026-03-12', '2026-12-22 03:51:39', '2026-12-22 03:51:39', '{"source": "sales", "treated": {"where": {"arm": ["test"]}}, "start": "2026-03-02", "end": "2026-03-29", "draws": 400, "id": "radio", "method": "transfer", "transfer": {"group": "area", "horizon": 5}}', '2026-03-12 00:00:00', 'e783af026b20e82bd46bc62cb9d747304d52eabff17ceec3fb198384d6d72fd0', 'null', 8, NULL, 1, NULL);
INSERT INTO public.impact_jobs VALUES (4, '7c13956824ce44ee9701e0979cdf6b15', 'typo', 'done', false, '2026-03-10', '2026-12-22 03:51:38', '2026-12-22 03:51:38', '{"source": "sales", "treated": ["nowhere"], "start": "2026-03-02", "draws": 400, "id": "typo"}', NULL, NULL, 'null', 1, NULL, 0, NULL);
INSERT INTO public.impact_jobs VALUES (3, '7c13956824ce44ee9701e0979cdf6b15', 'radio', 'done', false, '2026-03-10', '2026-12-22 03:51:38', '2026-12-22 03:51:38', '{"source": "sales", "treated": {"where": {"arm": ["test"]}}, "start": "2026-03-02", "end": "2026-03-29", "draws": 400, "id": "radio", "method": "transfer", "transfer": {"group": "area", "horizon": 5}}', '2026-03-10 00:00:00', 'e8cd2532504f1c331f6ed30a256e20c3ad8bc4c3cea05aeeed5d6e91adadbae9', 'null', 4, NULL, 1, NULL);
INSERT INTO public.impact_jobs VALUES (6, 'c494ad59ee6d49c6b3a56c55d7b738f3', 'price rise, Zürich', 'done', false, '2026-03-12', '2026-12-22 03:51:39', '2026-12-22 03:51:39', '{"source": "sales", "treated": ["z\u00fcrich"], "start": "2026-03-02", "draws": 400, "id": "price rise, Z\u00fcrich"}', '2026-03-12 00:00:00', '276d06d922115ac2ef0efc15608a3f50bc830e90df0b5eb601d1257aff11ba92', 'null', 7, NULL, 1, NULL);
INSERT INTO public.impact_jobs VALUES (8, 'c494ad59ee6d49c6b3a56c55d7b738f3', 'typo', 'done', false, '2026-03-12', '2026-12-22 03:51:39', '2026-12-22 03:51:39', '{"source": "sales", "treated": ["nowhere"], "start": "2026-03-02", "draws": 400, "id": "typo"}', NULL, NULL, 'null', 5, NULL, 0, NULL);
INSERT INTO public.impact_jobs VALUES (5, 'c494ad59ee6d49c6b3a56c55d7b738f3', 'tv', 'done', false, '2026-03-12', '2026-12-22 03:51:39', '2026-12-22 03:51:39', '{"source": "sales", "treated": ["boston"], "start": "2026-03-02", "end": "2026-03-08", "draws": 400, "id": "tv"}', '2026-03-08 00:00:00', '18f7cc77a707dace17f2002b002eb2c654d4e3195cb8a4c83bf32ef0ca330962', 'null', 6, NULL, 0, NULL);


INSERT INTO public.impact_points VALUES ('tv', '2026-03-02 00:00:00', 129.84, -4.509541039687262, 5.056296611593708, 98.52218520495943, 96.21407173166592, 101.05869596442825, 31.317814795040576, 28.78130403557175, 33.62592826833408, 31.317814795040576, 28.78130403557175, 33.62592826833408, 31.317814795040576, 28.78130403557175, 33.62592826833408, 1);
INSERT INTO public.impact_points VALUES ('tv', '2026-03-03 00:00:00', 134.92, -5.164787055604512, 6.050039269883116, 102.68031324926258, 100.01778083830521, 105.26664684718193, 32.239686750737405, 29.653353152818056, 34.902219161694774, 63.557501545777995, 59.91884193617187, 66.67324763433345, 31.778750772888998, 29.959420968085936, 33.336623817166725, 1);
INSERT INTO public.impact_points VALUES ('tv', '2026-03-04 00:00:00', 140.52, -6.551946160392405, 7.1644592074430244, 107.52363024009719, 105.1584832804795, 110.24798856288811, 32.99636975990282, 30.2720114371119, 35.36151671952051, 96.55387130568079, 91.8212337043293, 100.96358103117649, 32.18462376856026, 30.6070779014431, 33.65452701039216, 1);
INSERT INTO public.impact_points VALUES ('tv', '2026-03-05 00:00:00', 133.89, -6.508357468697777, 8.338672946257217, 103.09614988926758, 100.59404319196939, 105.62008372564459, 30.793850110732407, 28.269916274355396, 33.295956808030596, 127.34772141641321, 121.39616184755585, 132.0300401879341, 31.836930354103302, 30.34904046188896, 33.007510046983526, 1);
INSERT INTO public.impact_points VALUES ('tv', '2026-03-06 00:00:00', 131.35, -7.949970327441454, 8.192508500764525, 100.16280260142823, 97.7543663299957, 102.55179639090215, 31.18719739857177, 28.79820360909784, 33.59563367000429, 158.53491881498502, 152.34154648575293, 164.56657322949388, 31.706983762997005, 30.468309297150586, 32.91331464589878, 1);
INSERT INTO public.impact_points VALUES ('tv', '2026-03-07 00:00:00', 122.46, -8.520289260857917, 8.636510824634895, 93.9369004917123, 91.46123891553123, 96.48612511228525, 28.5230995082877, 25.973874887714743, 30.998761084468768, 187.0580183232728, 180.20871991594527, 193.8078520861186, 31.17633638721213, 30.034786652657544, 32.30130868101976, 1);
INSERT INTO public.impact_points VALUES ('tv', '2026-03-08 00:00:00', 123.69, -8.524972426850928, 9.128338902902422, 94.04071816858401, 91.80984776661421, 96.26237431937257, 29.64928183141599, 27.42762568062743, 31.880152233385786, 216.70730015468882, 209.2330019937184, 223.77545877216528, 30.958185736384117, 29.890428856245485, 31.967922681737896, 1);
INSERT INTO public.impact_points VALUES ('price rise, Zürich', '2026-03-02 00:00:00', 76.07, -9.152459160990418, 9.253239254814469, 108.78836155556627, 106.28038299633305, 111.29945504826848, -32.718361555566275, -35.22945504826849, -30.210382996333053, -32.718361555566275, -35.22945504826849, -30.210382996333053, -32.718361555566275, -35.22945504826849, -30.210382996333053, -1);
INSERT INTO public.impact_points VALUES ('price rise, Zürich', '2026-03-03 00:00:00', 78.26, -10.138038326747255, 11.947012476532459, 113.01057654157702, 110.32138150099541, 115.70605332477477, -34.75057654157702, -37.446053324774766, -32.06138150099541, -67.46893809714331, -71.3125125245449, -64.15063268623709, -33.734469048571654, -35.65625626227245, -32.075316343118544, -1);
INSERT INTO public.impact_points VALUES ('price rise, Zürich', '2026-03-04 00:00:00', 82.75, -12.696039502980138, 15.32079994813917, 118.65179124482172, 116.16820613632336, 121.5066509377798, -35.90179124482172, -38.756650937779796, -33.41820613632336, -103.37072934196505, -108.83255510117942, -98.77782114756093, -34.45690978065501, -36.277518367059805, -32.92594038252031, -1);
INSERT INTO public.impact_points VALUES ('price rise, Zürich', '2026-03-05 00:00:00', 79.63, -13.953602531146434, 15.371492260560357, 113.93693527163855, 111.26311258599823, 116.600499478413, -34.30693527163855, -36.970499478413004, -31.633112585998234, -137.6776646136036, -143.59942262538135, -132.2903875492927, -34.4194161534009, -35.89985565634534, -33.07259688732317, -1);
INSERT INTO public.impact_points VALUES ('price rise, Zürich', '2026-03-06 00:00:00', 77.03, -15.456892232702888, 16.755663016088082, 110.83955111822962, 108.38457645122756, 113.29962798476862, -33.80955111822962, -36.26962798476862, -31.354576451227558, -171.4872157318332, -178.22446535195377, -165.0892013448921, -34.29744314636664, -35.64489307039076, -33.017840268978425, -1);
INSERT INTO public.impact_points VALUES ('price rise, Zürich', '2026-03-07 00:00:00', 72.39, -17.49089086620001, 17.376506577653565, 103.48311161940947, 100.88792587139139, 106.00285836124428, -31.09311161940947, -33.61285836124428, -28.497925871391388, -202.58032735124266, -210.0747709931444, -195.19389582903852, -33.763387891873776, -35.01246183219073, -32.53231597150642, -1);
INSERT INTO public.impact_points VALUES ('price rise, Zürich', '2026-03-08 00:00:00', 72.06, -17.064379512602596, 19.353840421980546, 103.93926335075638, 101.46577108359236, 106.14971687995035, -31.879263350756375, -34.089716879950345, -29.405771083592356, -234.459590701999, -242.9226462489188, -226.76923116607065, -33.49422724314271, -34.70323517841697, -32.39560445229581, -1);
INSERT INTO public.impact_points VALUES ('price rise, Zürich', '2026-03-09 00:00:00', 79.33, -18.93183078493784, 22.022295173018005, 113.61238872100071, 110.62376942769053, 116.46420458182983, -34.282388721000714, -37.134204581829835, -31.293769427690535, -268.74197942299963, -278.8007865730907, -260.0188103232947, -33.592747427874954, -34.85009832163634, -32.50235129041184, -1);
INSERT INTO public.impact_points VALUES ('price rise, Zürich', '2026-03-10 00:00:00', 81.94, -21.20509782793579, 23.252884702419305, 116.21836191922682, 113.15679565669406, 118.91405104754593, -34.278361919226825, -36.97405104754593, -31.21679565669406, -303.0203413422265, -313.9798130621326, -292.9816401893503, -33.66892681580295, -34.88664589579251, -32.55351557659448, -1);
INSERT INTO public.impact_points VALUES ('price rise, Zürich', '2026-03-11 00:00:00', 80.58, -24.306678702904353, 23.367226908696527, 115.21163428604805, 112.0822818542826, 118.2772972370248, -34.631634286048055, -37.6972972370248, -31.5022818542826, -337.6519756282745, -349.02690188582085, -325.9088166348007, -33.76519756282745, -34.902690188582085, -32.59088166348007, -1);
INSERT INTO public.impact_points VALUES ('price rise, Zürich', '2026-03-12 00:00:00', 80.91, -23.97148135056263, 25.315875398525037, 116.16117304517246, 113.18913752754189, 119.26947113606366, -35.251173045172465, -38.35947113606366, -32.27913752754189, -372.90314867344705, -385.391312251523, -360.91450162752676, -33.90028624304064, -35.035573841047544, -32.81040923886607, -1);
INSERT INTO public.impact_points VALUES ('radio', '2026-03-02 00:00:00', 691.71, -20.50462653389283, 23.467213973675083, 532.5406691416534, 525.1722818859488, 540.5986862682411, 159.1693308583466, 151.11131373175897, 166.53771811405124, 159.1693308583466, 151.11131373175897, 166.53771811405124, 159.1693308583466, 151.11131373175897, 166.53771811405124, 1);
INSERT INTO public.impact_points VALUES ('radio', '2026-03-03 00:00:00', 724.25, -30.366561799522362, 29.552433077512916, 554.743781184864, 547.0969389330887, 562.4984710938621, 169.50621881513598, 161.75152890613788, 177.15306106691128, 328.6755496734827, 316.35098499543915, 341.34937769339876, 164.33777483674135, 158.17549249771957, 170.67468884669938, 1);
INSERT INTO public.impact_points VALUES ('radio', '2026-03-04 00:00:00', 760.78, -30.496028048342026, 34.22484467118914, 583.5148867707588, 577.0425444487546, 590.2578612326967, 177.26511322924114, 170.52213876730332, 183.73745555124538, 505.9406629027235, 490.1818627456257, 520.0642126021207, 168.64688763424115, 163.3939542485419, 173.35473753404023, 1);
INSERT INTO public.impact_points VALUES ('radio', '2026-03-05 00:00:00', 726.52, -32.45384357718171, 34.175251592139595, 559.2606172370757, 552.0160910447561, 566.4627206321983, 167.25938276292425, 160.0572793678017, 174.5039089552439, 673.2000456656478, 656.2354490898883, 689.2928710184474, 168.30001141641196, 164.05886227247208, 172.32321775461185, 1);
INSERT INTO public.impact_points VALUES ('radio', '2026-03-06 00:00:00', 706.47, -37.79064010580235, 38.844047365622245, 540.941922751773, 534.4119736445294, 548.3738621839823, 165.52807724822708, 158.09613781601774, 172.0580263554706, 838.7281229138748, 818.4651508761754, 858.6681043463577, 167.74562458277498, 163.6930301752351, 171.73362086927156, 1);
INSERT INTO public.impact_points VALUES ('radio', '2026-03-07 00:00:00', 664.97, -38.845545537659106, 41.46112982887128, 507.0497975117269, 499.76373859339526, 514.3075048319968, 157.9202024882731, 150.66249516800326, 165.20626140660477, 996.6483254021482, 973.9281757824642, 1018.0221787499663, 166.10805423369135, 162.3213626304107, 169.67036312499437, 1);
INSERT INTO public.impact_points VALUES ('radio', '2026-03-08 00:00:00', 659.97, -41.445328474271406, 41.472713244715536, 509.35909894154065, 502.8063609106846, 516.9465590143093, 150.61090105845938, 143.02344098569074, 157.16363908931544, 1147.2592264606078, 1123.5629491339946, 1170.8795582976227, 163.89417520865825, 160.5089927334278, 167.2685083282318, 1);
INSERT INTO public.impact_points VALUES ('radio', '2026-03-09 00:00:00', 725.48, -43.51005343963448, 48.993914988200665, 555.3447658553476, 548.3357110723986, 561.7964518521379, 170.13523414465237, 163.6835481478621, 177.14428892760145, 1317.39446060526, 1288.3781113735113, 1342.9567789057073, 164.6743075756575, 161.0472639216889, 167.86959736321342, 1);
INSERT INTO public.impact_points VALUES ('radio', '2026-03-10 00:00:00', 740.29, -45.56759698791358, 52.72955928479098, 569.6983341028198, 562.7109037586442, 576.7362325439816, 170.59166589718018, 163.55376745601836, 177.57909624135573, 1487.9861265024401, 1455.966743769468, 1515.6966246789698, 165.33179183360446, 161.774082641052, 168.41073607544106, 1);
INSERT INTO public.impact_points VALUES ('radio', '2026-03-11 00:00:00', 735.38, -46.83750357811077, 54.59640059859473, 566.0718518501446, 558.84334903106, 573.6678176215379, 169.30814814985536, 161.7121823784621, 176.53665096893997, 1657.2942746522958, 1623.2881838564826, 1686.569165761125, 165.7294274652296, 162.32881838564828, 168.6569165761125, 1);
INSERT INTO public.impact_points VALUES ('radio', '2026-03-12 00:00:00', 741.3499999999999, -43.213006060678325, 50.47907120177751, 569.4971648101713, 560.8693994763296, 577.255479586776, 171.85283518982862, 164.0945204132239, 180.48060052367032, 1829.1471098421252, 1797.0068109038875, 1856.8674165749335, 166.28610089473867, 163.36425553671705, 168.80612877953942, 1);


INSERT INTO public.impact_runs VALUES (1, '7c13956824ce44ee9701e0979cdf6b15', 'typo', '2026-03-10 00:00:00', 'invalid_data', 'treated: the source ''sales'' has no series ''nowhere'' in the campaign''s window. Choose from: boston, c0, c1, c2, c3, t0, t1, t2, t3, zürich.', false, NULL, '44df9c64428672f7cef92757233c72141ca76374181e160a084f1f7bddb84e7f', 0, '0.1.0', NULL, '2026-12-22 03:51:38');
INSERT INTO public.impact_runs VALUES (2, '7c13956824ce44ee9701e0979cdf6b15', 'tv', '2026-03-08 00:00:00', 'ok', NULL, true, '18f7cc77a707dace17f2002b002eb2c654d4e3195cb8a4c83bf32ef0ca330962', '392be96a7353c6f936f7e6f06cc6a6a2c39a948d37fc845b05de69dfe383167d', 0, '0.1.0', 0.061296484000081364, '2026-12-22 03:51:38');
INSERT INTO public.impact_runs VALUES (3, '7c13956824ce44ee9701e0979cdf6b15', 'price rise, Zürich', '2026-03-10 00:00:00', 'ok', NULL, true, '50e40dfa444b40d2cb90a84f455627f82beab1e507b4ef68013b2f790122e193', '26b255a134ab31fc4bb630e1e1516f8db91660ba88598e859cddd0225ae859e1', 0, '0.1.0', 0.04982910900002935, '2026-12-22 03:51:38');
INSERT INTO public.impact_runs VALUES (4, '7c13956824ce44ee9701e0979cdf6b15', 'radio', '2026-03-10 00:00:00', 'ok', NULL, true, 'e8cd2532504f1c331f6ed30a256e20c3ad8bc4c3cea05aeeed5d6e91adadbae9', '62c36b1b2d17872220d955cf8cdbd2b5eda2275df32551150194a0d1a01b1fbf', 0, '0.1.0', 0.09096548799993798, '2026-12-22 03:51:39');
INSERT INTO public.impact_runs VALUES (5, 'c494ad59ee6d49c6b3a56c55d7b738f3', 'typo', '2026-03-12 00:00:00', 'invalid_data', 'treated: the source ''sales'' has no series ''nowhere'' in the campaign''s window. Choose from: boston, c0, c1, c2, c3, t0, t1, t2, t3, zürich.', false, NULL, '44df9c64428672f7cef92757233c72141ca76374181e160a084f1f7bddb84e7f', 0, '0.1.0', NULL, '2026-12-22 03:51:39');
INSERT INTO public.impact_runs VALUES (6, 'c494ad59ee6d49c6b3a56c55d7b738f3', 'tv', '2026-03-08 00:00:00', 'ok', NULL, false, '18f7cc77a707dace17f2002b002eb2c654d4e3195cb8a4c83bf32ef0ca330962', '392be96a7353c6f936f7e6f06cc6a6a2c39a948d37fc845b05de69dfe383167d', 0, '0.1.0', NULL, '2026-12-22 03:51:39');
INSERT INTO public.impact_runs VALUES (7, 'c494ad59ee6d49c6b3a56c55d7b738f3', 'price rise, Zürich', '2026-03-12 00:00:00', 'ok', NULL, true, '276d06d922115ac2ef0efc15608a3f50bc830e90df0b5eb601d1257aff11ba92', '26b255a134ab31fc4bb630e1e1516f8db91660ba88598e859cddd0225ae859e1', 0, '0.1.0', 0.04703581100000065, '2026-12-22 03:51:39');
INSERT INTO public.impact_runs VALUES (8, 'c494ad59ee6d49c6b3a56c55d7b738f3', 'radio', '2026-03-12 00:00:00', 'ok', NULL, true, 'e783af026b20e82bd46bc62cb9d747304d52eabff17ceec3fb198384d6d72fd0', '62c36b1b2d17872220d955cf8cdbd2b5eda2275df32551150194a0d1a01b1fbf', 0, '0.1.0', 0.08759060099998806, '2026-12-22 03:51:39');


INSERT INTO public.impact_schema_version VALUES ('0001');


INSERT INTO public.impact_snapshots VALUES ('50e40dfa444b40d2cb90a84f455627f82beab1e507b4ef68013b2f790122e193', '2026-12-22 03:51:38', '\x50415231150415b00615e2044c1566150012000028b52ffd6098003d0900140f0000455fb248060000601c7dc648060000c0f39ada4806000020cbb8ee4806000080a2d60249060000e079f416490600004051122b49060000a028303f4906000000004e534906000060d76b6749060000c0ae897b490600002086a78f49060000805dc5a334e3b70c01cce31ee0bb3cf4925a084a69781c4a4196304a18b4444aefd1584ac7ef6c4a9e0d814a762b954a4d49a92467bdfc84d1d3a2e5aac0f982de0d4b59fc214b311a364b08384a4bdf555e4bb773724b8e91864b65af9a4b3dcdae14ebc2ec08d7c326eb9a44ff7262134c4980274c209e3b4cf8bb4f4ccfd9634ca7f7774c7e158c4c5533a04c06002620e0770341820409122448901b6dc8b8d163c992254b962c5962111937da9071c3881123468c183162a40d1937709b72109219150015920315e8022c15fe031510150615061c00000028b52ffd20c95d0500240a03000000fe0301064140200c44611c48a22c4ce33c50244d54655d58a66d5ce77d60288e64699e68aaae6cebbe702c0381301085712089b2308df34091345195756199b6719df781a13892a579a2a9bab2adfbc2b10c04c24014c68124cac234ce0345d24455d68565dac675de0786e24896e689a6eacab6ee0bc73210080351180792280bd3380f14491355591796691bd7791f188a23599a279aaa2bdbba2f1ccb0100229cd248011504154615584c150a150012000028b52ffd2023190100070000007ac3bc726963680200000063300200000063310200000063320200000063331500152415362c15fe031510150615061c00000028b52ffd201291000003000000fe03010366006601660266036604150015fe1f15fe0e2c15fe031500150615061c00000028b52ffd60ff06ad1d00042403000000fe03011f85eb51b88e5d405c8fc2f5287c5b407b14ae47e17a5d406666666666e65b4085eb51b81e055a408fc2f5285c4f598a57400ad7a3703d9a5b40f6285c8fc2c55c4048e17a14ae0760655c40ae47e17a140e5a40c3f5285c8f225940a4703d0ad7635940245b40295c8fc2f5d85c3c5e4c5cc65b400000000000605a40e17a14ae47815c9f065dae27e05a4052b81e85eb715940ec51b81e856b5bdf555ce359b759c25b403d0ad7a3708d5a9e5e5b2baa59403333333333635a045340713d0ad7a39053b05440b81e85eb51e853415318520352d5537c544c65e263409a99999999e9655864cb625862a261e163cd64407e67c864f96270625e4ed964d465bb64f0633a62f1621bb35a65ba64b2637d620a64e165486543ec63e9c2627564a5633e660d644962bb6254be9d99ca0464b862e162870d6566656677654d646763880b65166640cdcccccccc046920666b6452636f63837966566740d7a3703d0aff651e65720a2f660767ad66c8d8cf64f76b65346758668419f663d863c694648867644ae0638064cbb765ff66f34165086408f0658d03685866a068be6685659b64ee5a6367896aa467806564aebba967946827679b8f641d6584675b68c46712141ee745667968b86743672835d5f565e968ab9664c764b4696625675247c4106c6530ed6718695ed769f4d0d2ba8068f66bf368cb6b655fde661769e26068afa5654ff368ae4a695e6860383ce5db69b25068996771776621681f7d6ac067df10dc859068b96969f6676e7066b26840ae47e17a140e694080e6a82160b8725a6b99033042421493eb01101292756368ab3565c836cc42b75ecb7bb099d26918e9a4bc4ddbfc548f588dceb0c88cd41d3481173355379fb8053fc9e8b46dad5aceea4eb40dd91743b3b3013f885a28dd213ede0216b742b80b3b3d768eccc836730aaed6f8cd96c3bb74b4b1156e76241b689d5db48d6781652cd2c4de241984868375b7fcb0ddbb40dbaff80dcb2dfd911be907db1e0c7ff2ddcce5c199c1d92df6be9ad92bbcf5acad5845c0ae336e0bf3059fdd08ce58c3f506dab1101b7c89cdb1c74d1b47330d8b355c82731f19cf06fca83599d2425bf2aedcba8126bd4f32f8da9cf82c58b2bef5a7a4494cfcfc3be6201b6f66b3c44e8376cd92dc5a33e71efb2c4ec663b8ce00b7b4e2e6f7b4c6a90680d9909b756b8d99542b1f76cb257b359d6f390c03e9388e9301572c3008b7b1f13d5f909d0ddcc0dc46e80c9da9097cf3b1d3869dff69d99b6eb22b3027e6de7b00d631e2b160f6a7dacdf3bcfbd2c5aa4e526d605e05150015fe1f15422c15fe031500150615061c00000028b52ffd60ff06bd00005803000000fe030100f87f0003004fae7c0084a1a9022e1504195c35001806736368656d6115080015042502180474696d6525144c8c121c2c0000000000150c2502180673657269657325004c1c000000150a2502180576616c756500150a25021804636f73740016fe03191c194c26001c1504193500061019180474696d65150c16fe03168e0a169608268a052608292c15041500150200150015101502003c2906192600fe0300000026001c150c1935000610191806736572696573150c16fe0316ae0116d201269209269e08292c15041500150200150015101502003c16fa0b1906192600fe0300000026001c150a1925060019180576616c7565150c16fe0316aa2016aa0f26f009491c150015001502003c2906192600fe0300000026001c150a19250600191804636f7374150c16fe0316a820166c269a19491c150015001502003c2906192600fe03000000168e4c16fe03260816fe1900192c180a696d706163745f6f70731890017b22736572696573223a205b227a5c753030666372696368222c20226330222c20226331222c20226332222c20226333225d2c202274726561746564223a20312c20226d6f6d656e7473223a205b22323032362d30332d30315430303a30303a3030222c2022323032362d30332d30325430303a30303a3030222c206e756c6c5d2c202267726f757073223a207b7d7d00180c4152524f573a736368656d6118c0052f2f2f2f2f77674341414151414141414141414b414134414267414641416741436741414141414242414151414141414141414b41417741414141454141674143674141414d77414141414541414141415141414141774141414149414177414241414941416741414143674141414142414141414a414141414237496e4e6c636d6c6c6379493649467369656c78314d44426d59334a70593267694c434169597a41694c434169597a45694c434169597a49694c434169597a4d6958537767496e52795a5746305a5751694f6941784c434169625739745a57353063794936494673694d6a41794e6930774d7930774d5651774d446f774d446f774d434973494349794d4449324c54417a4c544179564441774f6a41774f6a417749697767626e56736246307349434a6e636d393163484d694f69423766583041414141414367414141476c746347466a6446397663484d414141514141414463414141416441414141445141414141454141414152502f2f2f77414141514d5141414141474141414141514141414141414141414241414141474e7663335141414141414e762f2f2f774141416742772f2f2f2f4141414241784141414141594141414142414141414141414141414641414141646d467364575541414142692f2f2f2f414141434142414147414149414159414277414d41424141464141514141414141414142425251414141424541414141494141414141514141414141414141414267414141484e6c636d6c6c637741414341414941414141424141494141414144414141414167414441414941416341434141414141414141414567414141414241414541415141414141514142514143414147414163414441414141424141454141414141414141516f5141414141484141414141514141414141414141414241414141485270625755414141594143414147414159414141414141414941001820706172717565742d6370702d6172726f772076657273696f6e2032362e302e31194c1c00001c00001c00001c000000eb04000050415231');
INSERT INTO public.impact_snapshots VALUES ('e8cd2532504f1c331f6ed30a256e20c3ad8bc4c3cea05aeeed5d6e91adadbae9', '2026-12-22 03:51:38', '\x50415231150415b00615e2044c1566150012000028b52ffd6098003d0900140f0000455fb248060000601c7dc648060000c0f39ada4806000020cbb8ee4806000080a2d60249060000e079f416490600004051122b49060000a028303f4906000000004e534906000060d76b6749060000c0ae897b490600002086a78f49060000805dc5a334e3b70c01cce31ee0bb3cf4925a084a69781c4a4196304a18b4444aefd1584ac7ef6c4a9e0d814a762b954a4d49a92467bdfc84d1d3a2e5aac0f982de0d4b59fc214b311a364b08384a4bdf555e4bb773724b8e91864b65af9a4b3dcdae14ebc2ec08d7c326eb9a44ff7262134c4980274c209e3b4cf8bb4f4ccfd9634ca7f7774c7e158c4c5533a04c06002620e0770341820409122448901b6dc8b8d163c992254b962c5962111937da9071c3881123468c183162a40d1937709b72109219150015f60415ea022c15b0061510150615061c00000028b52ffd603b005d0500240a03000000b00601066740200c44611c48a22c4ce33c50244d54655d58a66d5ce77d60288e64699e68aaae6cebbe702c0381301085712089b2308df34091345195756199b6719df781a13892a579a2a9bab2adfbc2b10c04c24014c68124cac234ce0345d24455d68565dac675de0786e24896e689a6eacab6ee0bc73210080351180792280bd3380f14491355591796691bd7791f188a23599a279aaa2bdbba2f1ccb0100220b87325215041560155e4c1510150012000028b52ffd2030350100e0020000007430020000007431323302000000633031320200000063330404024000033725091500153015422c15b0061510150615061c00000028b52ffd2018c1000003000000b0060103660066016602660366046605660666071500158e331586162c15b0061500150615061c00000028b52ffd60c70bcd2b006633c74560e8d5017936d2e97d61a1bb00a236c00883d78ff9a9da6eaff70a248862bb79a8f82173a3bf9429a59452d2962266196c38b94e0b2908fce0d73dbb8c88940ad588e82103b400b100b200724c247af113b427c744deb4a328921aa492c14c69905fb1aba9bbc365d0edc85bde344a0a24b640e5ced85e0c8298b40cba1d8b2ecac2d80295bb3b3ca65a92c96452ebaa65dc8ebce5d3c550ba9abadf8c4b2c53ee8cedd24db3861a89f6e4b8dce1d691b70cbe5d54ab052a77392e7143562356f0f97c3edf550b401d69ea7e45af3b9c8286868616e6a2499848b43777d5558e8944335c3ca5fb15bb9a37252a763575bf8b2700953b630b14c0ca799e4201a9c71283b7502e6ea508bc65d0ed78b5ae08ce37f29a36daba28dc2003655fae13d46c5a065eb1525ed21e0ae80e588f1e4c04471771a6e6902ff801f232db4f2ef40fcff63c1b8e27e8c63b3eaea7cd5193d22cb8c81a1c5ea29275ff952f642f0fd432621a62184e66a6bc05c3a938b470100693cfbc117970a949b0da3ec28262a525882230956c049f980fdfe245ba4953ed1e9c42473acff33c2f5fe0bdf7fe6ee10ad4c1d0c0ced802955785d00b343aafff694165b565ec27292f811df20b3a01acdfd4a77cf79de8876ef5920f814932216331a65170229fb49d701b9ad9f646a22ff596eb746c302e0615f640dbd11f769db17e86af715275710f37fb3b7898dde626c2332eec6d6c9d89fd6235fc03bfa906eb14d58245fa69d94fb6ca415f78988f3da4226b59ed2cc68f9ac895564277163f9daec08c34d75efa12d3003aee53666301da3a0416e6a6ccdc12b810bdf2cfe6c7e847fd8457fb30d6ac1f9735b033b640e55dc17c31c69f63592d2b91631b046eb644e9285a27f8a9193fb9ae0063d3e28440c2abcaa650c6a9e84eaaac988d65e0d7885dea6c8d939a5babc4cc90c1c33655b6c1a763d45f20e8027cfa16d82bbc8c2b91b2b6c9a1f1d0f3509fc472a5f226e4f0760a7e9775f8af7a048edcfa1856243fca98b2577daf28207f436df5a3275bb9bc70151ad2eb0ce003fa8838ffa76739e355fb4d0afeb138922f6ae61c5c79e13fea5279f81835669eca17e039e802817da8316479566a55863141040d04b2a2eb011124945c07637ccb3032a41bec825bca3238984e9da617233bd9ccf40d9ffa11f3a81117cb88daa9136ab1d376eb19d882ce1a795bd6b685aef644dfd4fd18c20e0e84416861e70e7ade3ef08257ac5dbc73c0e7e8a0b7dc94b78a63367b3a667be5e86f2bde78abc781c3d88b6a866370c3f5c46f0a0faac360dd5f66786f5b90edab77030a4b31228ef4e0441e400d3ce5aece33d8c836177855bda8fd98e1d6b877c6f6aceac0c619bee2e545cff19893accd3a846dba5972b8b29473da77f3c687f9866fe94bf08c11e2e8801ebd3b760c75071d0b767f8b07c628dc8fb1a7c99a4e24d352a328f0e253e334139df3043f7e2338f74cee65505d6bbfad99a9738cfdf4eee4b1b8a507b72dd33b8b031ccf1e03800b6f1066e6d2c3e7d34a26d0660d9d557ab821f7ee738127690eaebcdf8372e5cde83e39f3006fbb32c35c5de6dad46e69973a37fd894fdb9099d2e4b8e4b7cc3c8cf880bb8e8ec6da8dd3790b71318270449f02a6afd9011c65dd961fef191b1ff36c6f817bebbaa9976edfc9333edeeaa7c400eee5de0d7411a77a0d4226481688a59f0dd53d43cec9f44efc76d967e6dac46ee09c6e6cb7b2c502d771f8d33a5682ab74dacdf5768e6ee51dc36789460503db049cc54e617ca84937b8ec6898390b1ecbf9169e99a1469b31db323de6e67ae60ee3fa83d9236e477ce2ccd851bb7dc2351a7b64e876b729d3b1fb8bbeb98c963473b6b6cb0d774426674eb2941dc601da0b3b1b619a788b656ae7fe6ded8a75cf6ff3e6f6009625366f308a2bb1546a36a50955c7bdfd7a521f46a8021500158e3315ae022c15b0061500150615061c00000028b52ffd60c70b6d040052070b0ee019d6002ea0094aa162d91e5b06dbb66ddbb66ddbb66ddbb66ddbb66ddbb66ddbc8c8488c04200c1111043e20f095cdcd7c8cf1c0030f3cf0c0030f3cf081071e78e081071e78e081071ef8c0030f3cf0c0030f3cf0c0030f7ce081071e78e081071e78e081073ef0c0030f3cf0c0030f5819045852b165106049a8d849299a980a9d807648a99a0b1504195c35001806736368656d6115080015042502180474696d6525144c8c121c2c0000000000150c2502180673657269657325004c1c000000150a2502180576616c756500150a25021804636f73740016b006191c194c26001c1504193500061019180474696d65150c16b00616f20b169808268a052608292c15041500150200150015101502003c2906192600b00600000026001c150c1935000610191806736572696573150c16b00616d40116e401269a0926a008292c15041500150200150015101502003c16e00c1906192600b00600000026001c150a1925060019180576616c7565150c16b00616ba3316b21626840a491c150015001502003c2906192600b00600000026001c150a19250600191804636f7374150c16b00616ba3316da0226b620491c150015001502003c2906192600b00600000016ba7416b006260816882300192c180a696d706163745f6f7073189c027b22736572696573223a205b227430222c20227431222c20227432222c20227433222c20226330222c20226331222c20226332222c20226333225d2c202274726561746564223a20342c20226d6f6d656e7473223a205b22323032362d30332d30315430303a30303a3030222c2022323032362d30332d30325430303a30303a3030222c2022323032362d30332d32395430303a30303a3030225d2c202267726f757073223a207b227430223a202263697479222c20227431223a2022727572616c222c20227432223a202263697479222c20227433223a2022727572616c222c20226330223a202263697479222c20226331223a2022727572616c222c20226332223a202263697479222c20226333223a2022727572616c227d7d00180c4152524f573a736368656d611880072f2f2f2f2f35674341414151414141414141414b414134414267414641416741436741414141414242414151414141414141414b414177414141414541416741436741414146674241414145414141414151414141417741414141494141774142414149414167414141417341514141424141414142774241414237496e4e6c636d6c6c6379493649467369644441694c434169644445694c434169644449694c43416964444d694c434169597a41694c434169597a45694c434169597a49694c434169597a4d6958537767496e52795a5746305a5751694f6941304c434169625739745a57353063794936494673694d6a41794e6930774d7930774d5651774d446f774d446f774d434973494349794d4449324c54417a4c544179564441774f6a41774f6a417749697767496a49774d6a59744d444d744d6a6c554d4441364d4441364d44416958537767496d6479623356776379493649487369644441694f69416959326c306553497349434a304d53493649434a7964584a686243497349434a304d69493649434a6a6158523549697767496e517a496a6f67496e4a31636d467349697767496d4d77496a6f67496d4e7064486b694c434169597a45694f694169636e5679595777694c434169597a49694f69416959326c306553497349434a6a4d79493649434a7964584a6862434a39665141414141414b414141416157317759574e30583239776377414142414141414e774141414230414141414e41414141415141414142452f2f2f2f41414142417841414141415941414141424141414141414141414145414141415932397a64414141414141322f2f2f2f414141434148442f2f2f38414141454445414141414267414141414541414141414141414141554141414232595778315a51414141474c2f2f2f38414141494145414159414167414267414841417741454141554142414141414141414145464641414141455141414141674141414142414141414141414141414741414141633256796157567a414141494141674141414145414167414141414d414141414341414d41416741427741494141414141414141415341414141414541415141424141414142414146414149414159414277414d414141414541415141414141414141424368414141414163414141414241414141414141414141454141414164476c745a514141426741494141594142674141414141414167414141414141001820706172717565742d6370702d6172726f772076657273696f6e2032362e302e31194c1c00001c00001c00001c0000003806000050415231');
INSERT INTO public.impact_snapshots VALUES ('18f7cc77a707dace17f2002b002eb2c654d4e3195cb8a4c83bf32ef0ca330962', '2026-12-22 03:51:39', '\x50415231150415900615ce044c1562150012000028b52ffd608800ed0800940e0000455fb248060000601c7dc648060000c0f39ada4806000020cbb8ee4806000080a2d60249060000e079f416490600004051122b49060000a028303f4906000000004e534906000060d76b6749060000c0ae897b490600002086a78f49060000805dc5a334e3b70c01cce31ee0bb3cf4925a084a69781c4a4196304a18b4444aefd1584ac7ef6c4a9e0d814a762b954a4d49a92467bdfc84d1d3a2e5aac0f982de0d4b59fc214b311a364b08384a4bdf555e4bb773724b8e91864b65af9a4b3dcdae14ebc2ec08d7c326eb9a44ff7262134c4980274c209e3b4cf8bb4f4ccfd9634ca7f7774c06002420e077034182040912e4461b326ef458b264c992254b962c22c38d3664dc3062c4881123468c186943c60ddaa61c846406150015860315e0022c15ea031510150615061c00000028b52ffd20c33d0500e40903000000ea0301063f40200c44611c48a22c4ce33c50244d54655d58a66d5ce77d60288e64699e68aaae6cebbe3010080351180792280bd3380f14491355591796691bd7791f188a23599a279aaa2bdbba2f0c04c24014c68124cac234ce0345d24455d68565dac675de0786e24896e689a6eacab6ee0b0381301085712089b2308df34091345195756199b6719df781a13892a579a2a9bab2adfbc2000001001c96c748011504154415564c150a150012000028b52ffd202211010006000000626f73746f6e0200000063300200000063310200000063320200000063331500152415362c15ea031510150615061c00000028b52ffd201291000003000000ea03010362006201620262036204150015de1e15c60e2c15ea031500150615061c00000028b52ffd60af06cd1c00342303000000ea0301f6285c8fc2555a4014ae47e17ab45840a4703d0ad7a35a403d0ad7a3709d59400ad7a3703dea577a56400000000000f055409558407b14ae47e11a5a401f85eb51b8ee5cce5940ec51b81e850b5840713d0ad7a320574085eb51b81e655615585a5a40295c8fc2f5285b406666666666168d58fd5640e17a14ae47315740c3f5285c8f825a4048e17a14aef75a7a5a40cdcccccccc4c59f5b058406c1a5940d7a3703d0a675b205a403333333333735940b81e85eb5198d357235a595c58c55b4a599156d3f5573a60dd609061bc606b9d5eec4c65e263409a99999999e9655864cb625862a261e163cd647e67c8644052b81e85ebf9706240ae47e17a145e4ed964d465bb64f0633a62f1621bb35a65ba64b2637d620a64e165486543ec63e9c2627564a5633e660d644962bb6254be9d99ca0464b862e1666566408fc2f5285c77654d646763880b651666046920666b6452636f638379665667ff651e65720a2f660767ad66c8d8cf64f76b65346758668419f663d863c694648867644ae0638064cbb765ff66f3416508640803685866a068be6685659b64ee5a6367896aa467806564aebba967946827679b8f641d6584675b68c46712141ee745667968b86743672835d5f565e968ab9664c764b4696625675247c4106c18695ed769f4d0d2ba8068f66bf368cb6b655fde661769e26068afa5654ff368ae4a695e6860383ce5db69b25068996771776621681f7d6ac067df6510dc85679068b96969f6676e6640295c8fc2f570664080dca82158b772921a59d630424314c3f310129275ab215b50169fb2dd6bec66c8d4473e71f7e16c6c2826a89333decb278edd1fc00b3a597707b2653dd4bcfdb24bd77257378f17ec0539735636f031b275d205f2eb0ac05e0ba44db2b25b82b6d4907a55633f790ed7e5117cac6b8b813df03e734f639d059666e103798f324d3e3bb7d3e5b36283856d7c6e5940f24e9af8c9772cafe9e0535be948989b9118a53dded623e8e5a368087732d396cd2efa3c873ed596580bf8cee22f6096609ebd5ba4313aff105d831d6afe843639284eee49bc91cdc21d5cbd4b60f001ae6bac1d626b18cca859646511875043c8c1476fe4e73d83f73980d65edadd347f1ec71ecb2bf3786b35f0ed2dda793974cc5a00b01e7533ffc23bf7eb1f0c8c8eb5bbe6d3f62d1cdc81e8ad353353c1bc6169b122434f1b93131dded1b7b7f48dcc774746b7a3d5790f6a1877fe9976cc36c6f21dbeb5bc97e921b756adefdf917abc5401150015de1e154a2c15ea031500150615061c00000028b52ffd60af06dd00006803000000ea030100244000f87f040015821f5b8900da21a5022e1504195c35001806736368656d6115080015042502180474696d6525144c8c121c2c0000000000150c2502180673657269657325004c1c000000150a2502180576616c756500150a25021804636f73740016ea03191c194c26001c1504193500061019180474696d65150c16ea0316e20916fa0726f6042608292c15041500150200150015101502003c2906192600ea0300000026001c150c1935000610191806736572696573150c16ea0316ac0116d00126f408268208292c15041500150200150015101502003c16dc0a1906192600ea0300000026001c150a1925060019180576616c7565150c16ea03168a1f16f20e26d209491c150015001502003c2906192600ea0300000026001c150a19250600191804636f7374150c16ea0316881f167426c418491c150015001502003c2906192600ea0300000016a04916ea03260816b01900192c180a696d706163745f6f7073189c017b22736572696573223a205b22626f73746f6e222c20226330222c20226331222c20226332222c20226333225d2c202274726561746564223a20312c20226d6f6d656e7473223a205b22323032362d30332d30315430303a30303a3030222c2022323032362d30332d30325430303a30303a3030222c2022323032362d30332d30385430303a30303a3030225d2c202267726f757073223a207b7d7d00180c4152524f573a736368656d6118d8052f2f2f2f2f78674341414151414141414141414b414134414267414641416741436741414141414242414151414141414141414b41417741414141454141674143674141414e67414141414541414141415141414141774141414149414177414241414941416741414143734141414142414141414a774141414237496e4e6c636d6c6c6379493649467369596d397a6447397549697767496d4d7749697767496d4d7849697767496d4d7949697767496d4d7a496c307349434a30636d56686447566b496a6f674d537767496d31766257567564484d694f694262496a49774d6a59744d444d744d4446554d4441364d4441364d4441694c4341694d6a41794e6930774d7930774d6c51774d446f774d446f774d434973494349794d4449324c54417a4c544134564441774f6a41774f6a4177496c307349434a6e636d393163484d694f69423766583041414141414367414141476c746347466a6446397663484d414141514141414463414141416441414141445141414141454141414152502f2f2f77414141514d5141414141474141414141514141414141414141414241414141474e7663335141414141414e762f2f2f774141416742772f2f2f2f4141414241784141414141594141414142414141414141414141414641414141646d467364575541414142692f2f2f2f414141434142414147414149414159414277414d41424141464141514141414141414142425251414141424541414141494141414141514141414141414141414267414141484e6c636d6c6c637741414341414941414141424141494141414144414141414167414441414941416341434141414141414141414567414141414241414541415141414141514142514143414147414163414441414141424141454141414141414141516f51414141414841414141415141414141414141414142414141414852706257554141415941434141474141594141414141414149414141414141413d3d001820706172717565742d6370702d6172726f772076657273696f6e2032362e302e31194c1c00001c00001c00001c0000000f05000050415231');
INSERT INTO public.impact_snapshots VALUES ('276d06d922115ac2ef0efc15608a3f50bc830e90df0b5eb601d1257aff11ba92', '2026-12-22 03:51:39', '\x50415231150415d00615f4044c156a150012000028b52ffd60a800850900840f0000455fb248060000601c7dc648060000c0f39ada4806000020cbb8ee4806000080a2d60249060000e079f416490600004051122b49060000a028303f4906000000004e534906000060d76b6749060000c0ae897b490600002086a78f49060000805dc5a334e3b70c01cce31ee0bb3cf4925a084a69781c4a4196304a18b4444aefd1584ac7ef6c4a9e0d814a762b954a4d49a92467bdfc84d1d3a2e5aac0f982de0d4b59fc214b311a364b08384a4bdf555e4bb773724b8e91864b65af9a4b3dcdae14ebc2ec08d7c326eb9a44ff7262134c4980274c209e3b4cf8bb4f4ccfd9634ca7f7774c7e158c4c5533a04c2d51b4046fc84c06002820e07703328204091224489020416eb421e3468f254b962c5962c9924564dc6843c60d23468c183162c488913664dce06dca414866150015aa0315fe022c1592041510150615061c00000028b52ffd20d5b50500d40a03000000920401064540200c44611c48a22c4ce33c50244d54655d58a66d5ce77d60288e64699e68aaae6cebbe702ccf3410080351180792280bd3380f14491355591796691bd7791f188a23599a279aaa2bdbba2f1ccb330d04c24014c68124cac234ce0345d24455d68565dac675de0786e24896e689a6eacab6ee0bc7f24c0381301085712089b2308df34091345195756199b6719df781a13892a579a2a9bab2adfbc2b13cd300000000000100a8a2d248011504154615584c150a150012000028b52ffd2023190100070000007ac3bc726963680200000063300200000063310200000063320200000063331500152415362c1592041510150615061c00000028b52ffd201291000003000000920401036a006a016a026a036a041500159e2115ba0f2c1592041500150615061c00000028b52ffd604f079d1e00d424030000009204011f85eb51b88e5d405c8fc2f5287c5b407b14ae47e17a5d406666666666e65b4085eb51b81e055a408fc2f5285c4f598a57400ad7a3703d9a5b40f6285c8fc2c55c4048e17a14ae0760655c40ae47e17a140e5a40c3f5285c8f225940a4703d0ad7635940245b40295c8fc2f5d85c3c5e4c5cc65b400000000000605a40e17a14ae47815c9f065dae27e05a4052b81e85eb715940ec51b81e856b5bdf555ce359b759c25b403d0ad7a3708d5a9e5e5b2baa59403333333333635a045340713d0ad7a39053b05440b81e85eb51e853415318520352d5537c5425543a544c65e263409a99999999e9655864cb625862a261e163cd64407e67c864f96270625e4ed964d465bb64f0633a62f1621bb35a65ba64b2637d620a64e165486543ec63e9c2627564a5633e660d644962bb6254be9d99ca0464b862e162870d65031a6566656677654d646763880b65166640cdcccccccc046920666b6452636f63837966566740d7a3703d0aff651e65720a2f660767ad66c8d8cf64f76b65346758668419f663d863c694648867644ae0638064cbb765ff66f34165086408f0658d665d9403685866a068be859b64ee5a6367896aa467806564aebba967946827679b8f641d6584675b68c46712141ee745667968b86743672835d5f565e968ab9664c764b4696625675247c4106c6530eda367a06718695ed769f4d0d2ba8068f66bf368cb6b655fde661769e26068afa5654ff3ae4a695e6860383ce5db69b25068996771776621681f7d6ac067df10dc859068b96969f6676e7066b20e69da68406666666666e6684080f0a82164b8725a6b99033042429473ea01101292756bbf84e6645bf6f9d0ad98cbd96adbeae875eca6705493fa9a6a536367c69a1dd94d9c8976ca11b4e8c9d9e910b6d027ceaa5b2de685aef64c5ab50bf4aacb3ef851f44a426b348a05c0b696d46db1e4e79eb96b3cc86704db3b06adcab198ce03b1e64860ebd96a681bb0cfb52954cc0c2c77d1237fd71a359f9efbbca0e9b9638136dff52bc4dbfa3337c38ff60539fc84b71d0427670887f9f83873086fb56cc06ffd3a6cd3ee8876373fb6305bf8790c6dbaa1bc16f19d0bbc425fca1cee6d95c7e9fcc364115bf6bc99f8c48139bb9710ace46db07cd766b8b52d4c1cd923a3343cd7d0e8ce313ac071b66d03f35ad2866e046799d5bb1c54eb96c4da9a3587630ff368782ceb0cfcf67760ee4cee1c6300389ff2337de511a3bca261d7b9bd57daf9da5d67223de73921678d4d2625579b69db6bccc902efd8810ee06c224d4eb337815b3fcedfb2cb2e5cfa0677d90998d102ef3400ab1a75b050f667edef99ef7de9e254a7a836b0aa021500159e2115422c1592041500150615061c00000028b52ffd604f07bd0000580300000092040100f87f0003008fae7c0084a1aa022e1504195c35001806736368656d6115080015042502180474696d6525144c8c121c2c0000000000150c2502180673657269657325004c1c000000150a2502180576616c756500150a25021804636f737400169204191c194c26001c1504193500061019180474696d65150c16920416c60a16be08269c052608292c15041500150200150015101502003c2906192600920400000026001c150c1935000610191806736572696573150c16920416ae0116d20126ba0926c608292c15041500150200150015101502003c16b60c1906192600920400000026001c150a1925060019180576616c7565150c16920416ca2116e60f26980a491c150015001502003c2906192600920400000026001c150a19250600191804636f7374150c16920416c821166c26fe19491c150015001502003c2906192600920400000016864f169204260816e21a00192c180a696d706163745f6f70731890017b22736572696573223a205b227a5c753030666372696368222c20226330222c20226331222c20226332222c20226333225d2c202274726561746564223a20312c20226d6f6d656e7473223a205b22323032362d30332d30315430303a30303a3030222c2022323032362d30332d30325430303a30303a3030222c206e756c6c5d2c202267726f757073223a207b7d7d00180c4152524f573a736368656d6118c0052f2f2f2f2f77674341414151414141414141414b414134414267414641416741436741414141414242414151414141414141414b41417741414141454141674143674141414d77414141414541414141415141414141774141414149414177414241414941416741414143674141414142414141414a414141414237496e4e6c636d6c6c6379493649467369656c78314d44426d59334a70593267694c434169597a41694c434169597a45694c434169597a49694c434169597a4d6958537767496e52795a5746305a5751694f6941784c434169625739745a57353063794936494673694d6a41794e6930774d7930774d5651774d446f774d446f774d434973494349794d4449324c54417a4c544179564441774f6a41774f6a417749697767626e56736246307349434a6e636d393163484d694f69423766583041414141414367414141476c746347466a6446397663484d414141514141414463414141416441414141445141414141454141414152502f2f2f77414141514d5141414141474141414141514141414141414141414241414141474e7663335141414141414e762f2f2f774141416742772f2f2f2f4141414241784141414141594141414142414141414141414141414641414141646d467364575541414142692f2f2f2f414141434142414147414149414159414277414d41424141464141514141414141414142425251414141424541414141494141414141514141414141414141414267414141484e6c636d6c6c637741414341414941414141424141494141414144414141414167414441414941416341434141414141414141414567414141414241414541415141414141514142514143414147414163414441414141424141454141414141414141516f5141414141484141414141514141414141414141414241414141485270625755414141594143414147414159414141414141414941001820706172717565742d6370702d6172726f772076657273696f6e2032362e302e31194c1c00001c00001c00001c000000eb04000050415231');
INSERT INTO public.impact_snapshots VALUES ('e783af026b20e82bd46bc62cb9d747304d52eabff17ceec3fb198384d6d72fd0', '2026-12-22 03:51:39', '\x50415231150415d00615f4044c156a150012000028b52ffd60a800850900840f0000455fb248060000601c7dc648060000c0f39ada4806000020cbb8ee4806000080a2d60249060000e079f416490600004051122b49060000a028303f4906000000004e534906000060d76b6749060000c0ae897b490600002086a78f49060000805dc5a334e3b70c01cce31ee0bb3cf4925a084a69781c4a4196304a18b4444aefd1584ac7ef6c4a9e0d814a762b954a4d49a92467bdfc84d1d3a2e5aac0f982de0d4b59fc214b311a364b08384a4bdf555e4bb773724b8e91864b65af9a4b3dcdae14ebc2ec08d7c326eb9a44ff7262134c4980274c209e3b4cf8bb4f4ccfd9634ca7f7774c7e158c4c5533a04c2d51b4046fc84c06002820e07703328204091224489020416eb421e3468f254b962c5962c9924564dc6843c60d23468c183162c488913664dce06dca4148661500158e0515f6022c15d0061510150615061c00000028b52ffd6047008d0500840a03000000d00601066b40200c44611c48a22c4ce33c50244d54655d58a66d5ce77d60288e64699e68aaae6cebbe702ccf3410080351180792280bd3380f14491355591796691bd7791f188a23599a279aaa2bdbba2f1ccb330d04c24014c68124cac234ce0345d24455d68565dac675de0786e24896e689a6eacab6ee0bc7f24c0381301085712089b2308df34091345195756199b6719df781a13892a579a2a9bab2adfbc2b13cd30100288e88325215041560155e4c1510150012000028b52ffd2030350100e0020000007430020000007431323302000000633031320200000063330404024000033725091500153015422c15d0061510150615061c00000028b52ffd2018c1000003000000d00601036a006a016a026a036a046a056a066a071500158e3515f2162c15d0061500150615061c00000028b52ffd60470c7d2d001635cd4450e8ce0179ea3ad3df1cb0d943fc09977e78c5a48a8578f25f05b32d6bedd0ecd7dc68abffa54c29a5945292529c4eaef9612ea3f800dbc6333204b7246ee79a963f8804bb00b700b9004ea1f2aa108e9e4c247af113f4e8c944deb4a3a8921aa4bae1a754c85251ace9bbc4a514dd11b8bc699454b83a85ca9fd1793188956929457734ba280ba353a8fc5de231cd924c26935f572d4377042ea72e8622d6f42dcdb8ab9af267743addd48ba891e8d193cb25821d814ba9ba8b7e3985ca5f8ebb6ec8706b856030180c5e95880a49d3b7541cbbc4296d6d6d6d622e9a8489448ff2aeca3e994834c3c557bea5a258f3a64545b1a66fe9e20942e5cfe8040ae0d6ebf58402a9e71a83b7502eeea608da6704e71b394e236d5f156690817230df4969392d03b3b8293b690f44ba839e55cf938944335c5c04471b71a6e6902ff8011a5bdb532e34103ff41a7cdbf36c3b8ea01bef78bcfe4647654ab16023717678899ad63d59be90bd3c50d5d634ab194ee6a7bc05dba938be70100e93cfd4ad3dc2d424186e275d41b9d212ab084c251fc13dcc87ebe036804b29bae3e560dc484369aced8353e84abd5eafd7bb5c81f7defbbb872bd006c4023f637f7e0b2cad2d634f59496887bc824e80eb43f52bdf7d7720d48b8068a75ef2a1304926692cd0340a5ee499b6136e4333e7ea4874a7eee4be1dbb8c9f51993dd076f4877d87d6cff03551aa2eeee16b9f0717b39db9c9908d0ffb9c5c7f6ac1b4c896acd5f00d7ca81a6d54558b56e9bf653f592b077de1663ff6908afca5b5f3193fea225bba09dd5ebc17b55586a4c3b613d99906d0719f32fb0ad0d621f0304365e696c0876896b3445fcb67f363f4a47ec2c37d18acd70f9795e3bdf7feb26cda0265be18e3e7b559d822c73607dc6ca9da61c44ef057337e925d51d6bec509a18459b54da1c453d19d5461b15cbbc0c7addd8a8dc5b3ca63b3ceccb8e1699b6acb20ec8bd541ea2f0e74114e7d0bad1535ae44cadc138d87234ff549fc258be54dcc01fe12fc2e2cf16ff5081c09f631b05d51d0943deb8f5505f99b0aec98c686f9212bd4957a22fd6e001fd047e0f93f1d0b1bcfda6f52f0cfc5bbbea8c96bb0e5873fa95be5e164d4ac51f9023c071f8d0eec01818ca831687a1eb52ac31841040d04b29e5b0f1124905c076bbdc4e7a4add6ca70b3a65a60eb6e4ba3edd85323e8634c187bc2e68fd9193f5bc64d74a676e588bef014b5c71061a966ce82ab17aba55760665de90be69a250cc25175a5df1a64f21260434bea36bbf42e2533cb3a0cba016da963da4a8efd74a451e9cabc99725bf11595f74703a6639be8cce77ec12366d76ed44f4ffb7391d36ed342b6ddf12be6d9ea1a4c67c6e83ecf400d39e1f60337a9a6af14b0af1aef270c217b1632e02d5ba76db3ebdb9d677baf2b8b9fc3b1271dca3580dc64b760be77a9e7b2df551fff661fd205b7201d0e674ca3c19b755be6a03324194c2ecf1a0d8f61e258cf98f374af46e5bc8e6988bddf583dc871da62d3198ce8c66e2073ced82e0ec2856d70f7fee4b9c764dc97d8b85fd306b295f1303313409e850658172fe167f635071920d636425730a5adbc8bd5dcb88037661483ebfa1778b2ecbfc277a2614cf8d86e75eb953cd4bb73fafd5c5fae85f76a9ff8741b39c4cc0e5b6dcdcfe98818dbf3d9ccc8326ff19a04e81462063df6ccf6cc4119672f969b2343306f835cfb662dba0546bf79cde70df3fc06df682b9ed203dfe5ab57c84d3bedebd48cd8a5b1f41b6b5bd877c08333a5115d272c88f3f6736502ce3818b5bed562ef73f0e378ee27898c0da09d4d596b9ba7724b0cab46da911dee523e6631e3e6d013dee6e266e35c58df1c4a6b6e568e1dcb6c37d8e81c1dac5933ac358ce5226163f42366c8cfd66d27aee19c2bd3dcaf9b769a27da542be5723b43ebfbb5ed5467e4c88698b7bf543499e3247b6ebb8da026d96079b5f3ff5674c57ae7bed9e2f60116253634488bf1b0203507a5695447d3fe4aa9cfda56011500158e3515b6022c15d0061500150615061c00000028b52ffd60470c8d040092470b0ee019d6a002a00950a162d91e5b06dbb66ddbb66ddbb66ddbb66ddbb66ddbb66ddb36323212230108434404014020f095cdfd7c8cf1c0030f3cf0c0030f3cf081071e78e081071e78e081071ef8c0030f3cf0c0030f3cf0c0030f7ce081071e78e081071e78e081073ef0c0030f3cf0c0030f3cf0808de20b96546c142f58322af6281a4d4c851e02c2905235171504195c35001806736368656d6115080015042502180474696d6525144c8c121c2c0000000000150c2502180673657269657325004c1c000000150a2502180576616c756500150a25021804636f73740016d006191c194c26001c1504193500061019180474696d65150c16d00616aa0c16b608269c052608292c15041500150200150015101502003c2906192600d00600000026001c150c1935000610191806736572696573150c16d00616d40116e40126b80926be08292c15041500150200150015101502003c16a00d1906192600d00600000026001c150a1925060019180576616c7565150c16d00616ba35169e1726a20a491c150015001502003c2906192600d00600000026001c150a19250600191804636f7374150c16d00616ba3516e20226c021491c150015001502003c2906192600d00600000016f27816d0062608169a2400192c180a696d706163745f6f7073189c027b22736572696573223a205b227430222c20227431222c20227432222c20227433222c20226330222c20226331222c20226332222c20226333225d2c202274726561746564223a20342c20226d6f6d656e7473223a205b22323032362d30332d30315430303a30303a3030222c2022323032362d30332d30325430303a30303a3030222c2022323032362d30332d32395430303a30303a3030225d2c202267726f757073223a207b227430223a202263697479222c20227431223a2022727572616c222c20227432223a202263697479222c20227433223a2022727572616c222c20226330223a202263697479222c20226331223a2022727572616c222c20226332223a202263697479222c20226333223a2022727572616c227d7d00180c4152524f573a736368656d611880072f2f2f2f2f35674341414151414141414141414b414134414267414641416741436741414141414242414151414141414141414b414177414141414541416741436741414146674241414145414141414151414141417741414141494141774142414149414167414141417341514141424141414142774241414237496e4e6c636d6c6c6379493649467369644441694c434169644445694c434169644449694c43416964444d694c434169597a41694c434169597a45694c434169597a49694c434169597a4d6958537767496e52795a5746305a5751694f6941304c434169625739745a57353063794936494673694d6a41794e6930774d7930774d5651774d446f774d446f774d434973494349794d4449324c54417a4c544179564441774f6a41774f6a417749697767496a49774d6a59744d444d744d6a6c554d4441364d4441364d44416958537767496d6479623356776379493649487369644441694f69416959326c306553497349434a304d53493649434a7964584a686243497349434a304d69493649434a6a6158523549697767496e517a496a6f67496e4a31636d467349697767496d4d77496a6f67496d4e7064486b694c434169597a45694f694169636e5679595777694c434169597a49694f69416959326c306553497349434a6a4d79493649434a7964584a6862434a39665141414141414b414141416157317759574e30583239776377414142414141414e774141414230414141414e41414141415141414142452f2f2f2f41414142417841414141415941414141424141414141414141414145414141415932397a64414141414141322f2f2f2f414141434148442f2f2f38414141454445414141414267414141414541414141414141414141554141414232595778315a51414141474c2f2f2f38414141494145414159414167414267414841417741454141554142414141414141414145464641414141455141414141674141414142414141414141414141414741414141633256796157567a414141494141674141414145414167414141414d414141414341414d41416741427741494141414141414141415341414141414541415141424141414142414146414149414159414277414d414141414541415141414141414141424368414141414163414141414241414141414141414141454141414164476c745a514141426741494141594142674141414141414167414141414141001820706172717565742d6370702d6172726f772076657273696f6e2032362e302e31194c1c00001c00001c00001c0000003806000050415231');


INSERT INTO public.impact_units VALUES ('radio', 't0', 'city', true, 404.7842789494814, 391.505331863148, 416.2370811474095, 36.62381349836606, 35.96765402787155, 37.31847896219311, 0.2994798060830559, 0.2941142667737204, 0.30516021613671684);
INSERT INTO public.impact_units VALUES ('radio', 't1', 'rural', true, 446.1840507454324, 433.5744111292543, 457.0595898504776, 40.21402587709614, 39.58020547978403, 40.889783820793774, 0.3036862838653079, 0.29889983046007007, 0.30878943915100826);
INSERT INTO public.impact_units VALUES ('radio', 't2', 'city', true, 469.35006327418427, 456.02243456935014, 480.84485230613916, 42.58630226414516, 41.82328845093505, 43.394793150818046, 0.2992693740164072, 0.29390739952919015, 0.30495093237411125);
INSERT INTO public.impact_units VALUES ('radio', 't3', 'rural', true, 508.8287168730261, 496.3131668194788, 519.6231057827514, 46.376963965528084, 45.6461734497863, 47.1562160297615, 0.3034976793215202, 0.29871527860717706, 0.3085972195431944);
INSERT INTO public.impact_units VALUES ('radio', 'c0', 'city', false, NULL, NULL, NULL, 48.87453527521786, 47.998789570640284, 49.80204348288246, 0.29910577791339954, 0.29374632848340543, 0.30478200710744474);
INSERT INTO public.impact_units VALUES ('radio', 'c1', 'rural', false, NULL, NULL, NULL, 52.582031169426145, 51.75316185871912, 53.46435743519966, 0.30335954062877346, 0.29857757599665075, 0.3084499124671552);
INSERT INTO public.impact_units VALUES ('radio', 'c2', 'city', false, NULL, NULL, NULL, 54.834222585540644, 53.8521011004649, 55.874953912501724, 0.2989792926924533, 0.2936243524179205, 0.3046537985274234);
INSERT INTO public.impact_units VALUES ('radio', 'c3', 'rural', false, NULL, NULL, NULL, 58.74509098265137, 57.818936831439274, 59.73091351928928, 0.30324546390945395, 0.2984646040871597, 0.3083343352935062);


SELECT pg_catalog.setval('public.impact_jobs_id_seq', 8, true);


SELECT pg_catalog.setval('public.impact_runs_attempt_id_seq', 8, true);


ALTER TABLE ONLY public.impact_alerts
    ADD CONSTRAINT impact_alerts_pkey PRIMARY KEY (alert_id, destination);


ALTER TABLE ONLY public.impact_campaigns
    ADD CONSTRAINT impact_campaigns_pkey PRIMARY KEY (campaign_id);


ALTER TABLE ONLY public.impact_checks
    ADD CONSTRAINT impact_checks_pkey PRIMARY KEY (campaign_id, as_of, ordinal);


ALTER TABLE ONLY public.impact_controls
    ADD CONSTRAINT impact_controls_pkey PRIMARY KEY (campaign_id, control);


ALTER TABLE ONLY public.impact_estimates
    ADD CONSTRAINT impact_estimates_pkey PRIMARY KEY (campaign_id, as_of);


ALTER TABLE ONLY public.impact_evidence
    ADD CONSTRAINT impact_evidence_pkey PRIMARY KEY (campaign_id, as_of, ordinal);


ALTER TABLE ONLY public.impact_forecasts
    ADD CONSTRAINT impact_forecasts_pkey PRIMARY KEY (campaign_id, "time");


ALTER TABLE ONLY public.impact_groups
    ADD CONSTRAINT impact_groups_pkey PRIMARY KEY (campaign_id, group_name);


ALTER TABLE ONLY public.impact_history
    ADD CONSTRAINT impact_history_pkey PRIMARY KEY (campaign_id, "time");


ALTER TABLE ONLY public.impact_jobs
    ADD CONSTRAINT impact_jobs_pkey PRIMARY KEY (id);


ALTER TABLE ONLY public.impact_points
    ADD CONSTRAINT impact_points_pkey PRIMARY KEY (campaign_id, "time");


ALTER TABLE ONLY public.impact_runs
    ADD CONSTRAINT impact_runs_pkey PRIMARY KEY (attempt_id);


ALTER TABLE ONLY public.impact_schema_version
    ADD CONSTRAINT impact_schema_version_pkc PRIMARY KEY (version_num);


ALTER TABLE ONLY public.impact_snapshots
    ADD CONSTRAINT impact_snapshots_pkey PRIMARY KEY (input_hash);


ALTER TABLE ONLY public.impact_units
    ADD CONSTRAINT impact_units_pkey PRIMARY KEY (campaign_id, unit);


CREATE INDEX impact_alerts_by_campaign ON public.impact_alerts USING btree (campaign_id, ordinal);


CREATE INDEX impact_alerts_by_delivery ON public.impact_alerts USING btree (delivered_at);


CREATE INDEX impact_alerts_by_time ON public.impact_alerts USING btree (created_at);


CREATE INDEX impact_jobs_by_run ON public.impact_jobs USING btree (run_id, campaign_id);


CREATE INDEX impact_jobs_by_time ON public.impact_jobs USING btree (planned_at);


CREATE INDEX impact_runs_by_campaign ON public.impact_runs USING btree (campaign_id, attempt_id);


CREATE INDEX impact_runs_by_time ON public.impact_runs USING btree (attempted_at);


CREATE INDEX impact_snapshots_by_use ON public.impact_snapshots USING btree (used_at);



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
INSERT INTO public.impact_alerts VALUES ('8c6b50f9025b3621', 'team', 'tv', 1, 'lift', '2026-03-08 00:00:00', 'tv: lift of 19.7%', 'Campaign tv shows a lift as of 2026-03-08.
Total effect: +137 (95% interval +129 to +145)
Change against no campaign: +19.7% (95% interval +18.3% to +21.1%)
Evidence: fair.
What to do: Let it run, and weigh the return against your margin before adding budget. Early figures tend to be high.', '2026-12-21 09:40:00', NULL, 1, 'alerts: the environment variable NOT_SET is not set. Set it wherever impact-ops runs.', 'a5df6183495242e6931a2bd6b38c0008', NULL);
INSERT INTO public.impact_alerts VALUES ('5108834e54ecc1fe', 'team', 'typo', 1, 'data', '2026-03-08 00:00:00', 'typo: data problem', 'Campaign typo could not be updated. Its last good estimate, if it has one, stands.
treated: the source ''shops'' has no series ''nowhere'' in the campaign''s window. Choose from: s0, s1, s2, s3, s4, s5, s6, s7, s8, s9.
What to do: Pass this to whoever keeps the data or the campaign''s settings.', '2026-12-21 09:39:57', NULL, 1, 'alerts: the environment variable NOT_SET is not set. Set it wherever impact-ops runs.', 'a5df6183495242e6931a2bd6b38c0008', NULL);
INSERT INTO public.impact_campaigns VALUES ('typo', 'shops', '2026-03-02 00:00:00', NULL, NULL, 'invalid_data', 'treated: the source ''shops'' has no series ''nowhere'' in the campaign''s window. Choose from: s0, s1, s2, s3, s4, s5, s6, s7, s8, s9.', '2026-12-21 09:39:57', '{"trouble": {"id": "5108834e54ecc1fe", "causes": ["series"]}}', false, 'active', '2026-12-22 21:39:57', NULL, NULL, NULL);
INSERT INTO public.impact_campaigns VALUES ('tv', 'sales', '2026-03-02 00:00:00', NULL, '2026-03-08 00:00:00', 'ok', NULL, '2026-12-21 09:40:00', '{"lift": {"id": "8c6b50f9025b3621", "shown": "2026-03-08"}}', false, 'active', '2026-12-22 21:40:00', NULL, NULL, 1);
INSERT INTO public.impact_campaigns VALUES ('shelves', 'shops', '2026-03-02 00:00:00', '2026-03-12 00:00:00', '2026-03-08 00:00:00', 'ok', NULL, '2026-12-21 09:40:02', '{}', false, 'active', '2026-12-22 21:40:02', NULL, NULL, 2);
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
INSERT INTO public.impact_checks VALUES ('shelves', '2026-03-08 00:00:00', 1, 'types', 'error', true, 'Every value is a number.');
INSERT INTO public.impact_checks VALUES ('shelves', '2026-03-08 00:00:00', 2, 'finite_values', 'error', true, 'Every value is finite.');
INSERT INTO public.impact_checks VALUES ('shelves', '2026-03-08 00:00:00', 3, 'finite_costs', 'error', true, 'Every cost is finite.');
INSERT INTO public.impact_checks VALUES ('shelves', '2026-03-08 00:00:00', 4, 'unique_times', 'error', true, 'No series has a period twice.');
INSERT INTO public.impact_checks VALUES ('shelves', '2026-03-08 00:00:00', 5, 'history', 'error', true, 'There is enough history.');
INSERT INTO public.impact_checks VALUES ('shelves', '2026-03-08 00:00:00', 6, 'freshness', 'error', true, 'The data are recent enough.');
INSERT INTO public.impact_checks VALUES ('shelves', '2026-03-08 00:00:00', 7, 'gaps', 'error', true, 'Enough periods have a value.');
INSERT INTO public.impact_checks VALUES ('shelves', '2026-03-08 00:00:00', 8, 'variation', 'error', true, 'The response varies before the start.');
INSERT INTO public.impact_checks VALUES ('shelves', '2026-03-08 00:00:00', 9, 'complete_load', 'warning', true, 'The newest period looks complete.');
INSERT INTO public.impact_checks VALUES ('shelves', '2026-03-08 00:00:00', 10, 'up_to_date', 'warning', true, 'The data reach the period that is due.');
INSERT INTO public.impact_checks VALUES ('shelves', '2026-03-08 00:00:00', 11, 'response_gaps', 'warning', true, 'The response has no gaps.');
INSERT INTO public.impact_checks VALUES ('shelves', '2026-03-08 00:00:00', 12, 'control_gaps', 'warning', true, 'The controls have no gaps.');
INSERT INTO public.impact_checks VALUES ('shelves', '2026-03-08 00:00:00', 13, 'untreated_controls', 'warning', true, 'No other campaign treats a control.');
INSERT INTO public.impact_checks VALUES ('shelves', '2026-03-08 00:00:00', 14, 'live_feed', 'warning', true, 'The response has not fallen to zero.');
INSERT INTO public.impact_controls VALUES ('tv', 'austin', 1, 0.08288754220426316, -0.07279766546823194, 0.2391092770615595);
INSERT INTO public.impact_controls VALUES ('tv', 'denver', 1, 0.0425786235733685, -0.137041911440906, 0.20114500309320074);
INSERT INTO public.impact_controls VALUES ('tv', 'miami', 1, 0.1537510404404223, -0.02851568941767267, 0.30287154381142445);
INSERT INTO public.impact_controls VALUES ('tv', 'reno', 1, 0.2108065523906716, 0.08285018172566266, 0.36053633833313486);
INSERT INTO public.impact_estimates VALUES ('tv', '2026-03-08 00:00:00', 'lift', 'lift', NULL, 7, false, 'flow', 0.05, 831.876, NULL, 0.004987531172069825, 4.9291647672921e-05, 695.1303423910358, 687.0577405404639, 703.3491499890717, 136.74565760896417, 128.52685001092823, 144.81825945953608, 19.53509394413774, 18.360978572989747, 20.688322779933724, 0.1967194485261583, 0.18273548779141224, 0.2107803331720226, NULL, NULL, NULL, NULL, 1, 1, '2026-03-02 00:00:00', 'fair', 'bsts', 'auto: local level; AR(1) errors; 4 controls, pooled; season of 7; on square roots; outliers discounted', 0.9736141716073672, NULL, NULL, 1, 1.019722985742066, 160.07293106470706, true, '{"source": "sales", "treated": ["boston"], "start": "2026-03-02", "draws": 400, "id": "tv", "pre_start": "2026-02-01"}', '720e07ec0e7f2172b74159e7d1daa07e9f7743d47491ad637af1a4f1f9a8c4ac', '1088b18a7cf9ea22f4f8092fa75e1096b4ef7135d7dc3e6908667ed4c8d903c3', 0, '0.1.0');
INSERT INTO public.impact_estimates VALUES ('shelves', '2026-03-08 00:00:00', 'no_effect', 'no_effect', NULL, 7, false, 'flow', 0.05, 1614.7, NULL, 0.09975062344139651, 0.3538230884557721, 1605.1884255832588, 1593.4929170092785, 1617.385875644494, 9.511574416741269, -2.68587564449399, 21.207082990721574, 1.3587963452487526, -0.38369652064199855, 3.029583284388796, 0.005925518939176921, -0.0016606276120865182, 0.013308551776008981, NULL, NULL, NULL, NULL, 0, 0, NULL, 'fair', 'transfer', 'Causal Transfer on 4 treated and 6 untreated series', -0.011961653657086346, NULL, NULL, 1, 1.0279020758583481, 241.90356361781838, true, '{"source": "shops", "treated": ["s0", "s1", "s2", "s3"], "start": "2026-03-02", "end": "2026-03-12", "draws": 400, "id": "shelves", "pre_start": "2026-02-01", "method": "transfer", "transfer": {"group": "kind"}}', '7d3e6211d9681c8c06fd926914c1dbf8bfa255e3c422cccc5d8b15db256c4ae2', '9091d616e0d1acb51e3cef54ad45a4d435130a516d0d9fd79c7b76aec2e2b582', 0, '0.1.0');
INSERT INTO public.impact_evidence VALUES ('tv', '2026-03-08 00:00:00', 1, 'backtest', 'note', 0.005229011488545673, NULL, 'In 4 backtests of 10 periods the interval held the true total 4 times, and the total was typically off by 0.5%. The history allows none longer, so they say nothing of the campaign''s full 28 periods.');
INSERT INTO public.impact_evidence VALUES ('tv', '2026-03-08 00:00:00', 2, 'placebo_in_time', 'passed', 0, NULL, '0 of 4 pretend campaigns before the start showed an effect that was not there.');
INSERT INTO public.impact_evidence VALUES ('tv', '2026-03-08 00:00:00', 3, 'autocorrelation', 'passed', -0.3139157089196083, NULL, 'Prediction errors show no clear pattern.');
INSERT INTO public.impact_evidence VALUES ('tv', '2026-03-08 00:00:00', 4, 'reliance', 'passed', 0.478116956614698, NULL, 'The estimate does not rest on a single control.');
INSERT INTO public.impact_evidence VALUES ('tv', '2026-03-08 00:00:00', 5, 'affected_control', 'passed', NULL, NULL, 'No control jumped when the campaign started.');
INSERT INTO public.impact_evidence VALUES ('tv', '2026-03-08 00:00:00', 6, 'placebo_on_controls', 'passed', 0, NULL, 'Analysed as if they had had the campaign, 0 of 4 controls show an effect.');
INSERT INTO public.impact_evidence VALUES ('tv', '2026-03-08 00:00:00', 7, 'convergence', 'passed', 1.019722985742066, NULL, 'The chains agree (R-hat 1.02, 160 effective draws).');
INSERT INTO public.impact_evidence VALUES ('shelves', '2026-03-08 00:00:00', 1, 'backtest', 'note', NULL, NULL, 'The history is too short for a backtest of 11 periods.');
INSERT INTO public.impact_evidence VALUES ('shelves', '2026-03-08 00:00:00', 2, 'overlap', 'warning', 0.6, NULL, 'Treated and untreated units do not overlap: 6 of 10 (s0, s1, s6, s7, s8 and 1 more) have hardly any like them in the other arm, so their effects are extrapolated. Drop them, or add such units.');
INSERT INTO public.impact_evidence VALUES ('shelves', '2026-03-08 00:00:00', 3, 'panel_convergence', 'passed', 1.0279020758583481, NULL, 'The chains of the panel''s parameters agree (R-hat 1.03, 242 effective draws).');
INSERT INTO public.impact_forecasts VALUES ('shelves', '2026-03-09 00:00:00', false, 2.428912070391878, -3.7853547456113854, 8.540921935724187, 11.940486487133148, -2.7061415865647973, 25.70966124141339);
INSERT INTO public.impact_forecasts VALUES ('shelves', '2026-03-10 00:00:00', false, 2.445716592549441, -5.1385048589126265, 10.86636310144185, 14.38620307968259, -4.611174757429114, 32.71118883327958);
INSERT INTO public.impact_forecasts VALUES ('shelves', '2026-03-11 00:00:00', false, 2.254376645041346, -6.058409920085629, 10.834696714946773, 16.640579724723935, -6.964869874229902, 37.20349722469777);
INSERT INTO public.impact_forecasts VALUES ('shelves', '2026-03-12 00:00:00', false, 1.9464963041904648, -7.980372319880353, 10.827834491381381, 18.5870760289144, -10.880734922390628, 47.57268039283306);
INSERT INTO public.impact_forecasts VALUES ('shelves', '2026-03-13 00:00:00', true, 1.7343632899241768, -10.076025609999935, 13.01154512257493, 20.32143931883858, -13.825564886462015, 59.45852445308259);
INSERT INTO public.impact_forecasts VALUES ('shelves', '2026-03-14 00:00:00', true, 1.6386389218090185, -10.246669316081475, 12.493738625453851, 21.9600782406476, -26.892060186216092, 70.21165144044343);
INSERT INTO public.impact_forecasts VALUES ('shelves', '2026-03-15 00:00:00', true, 1.3064224737719354, -10.93347026625074, 14.889562895113523, 23.266500714419532, -34.951311665244084, 82.829934398892);
INSERT INTO public.impact_forecasts VALUES ('shelves', '2026-03-16 00:00:00', true, 1.235293434749464, -13.505493664743675, 14.735962954387999, 24.501794149168994, -51.61906498540928, 99.5564334237151);
INSERT INTO public.impact_forecasts VALUES ('shelves', '2026-03-17 00:00:00', true, 1.1301835048591962, -12.011756717020504, 15.661153452380246, 25.631977654028187, -59.38074080966662, 110.58789646452519);
INSERT INTO public.impact_forecasts VALUES ('shelves', '2026-03-18 00:00:00', true, 1.1734714961124693, -14.18298619816104, 15.31221082307483, 26.805449150140657, -64.2822103205446, 125.68427598780195);
INSERT INTO public.impact_forecasts VALUES ('shelves', '2026-03-19 00:00:00', true, 1.1421455284249393, -13.329701654530329, 18.25285995266536, 27.947594678565597, -77.50028272328775, 137.7906144158265);
INSERT INTO public.impact_forecasts VALUES ('shelves', '2026-03-20 00:00:00', true, 1.1148043137032166, -15.932020820342284, 19.747027127456537, 29.062398992268815, -89.18428464213265, 150.5623079845122);
INSERT INTO public.impact_forecasts VALUES ('shelves', '2026-03-21 00:00:00', true, 1.0286232206596992, -15.427995806763434, 18.44596664203182, 30.09102221292851, -97.99147302153912, 165.58997927321187);
INSERT INTO public.impact_forecasts VALUES ('shelves', '2026-03-22 00:00:00', true, 0.9335061213993847, -16.226549690582036, 19.753407698233733, 31.024528334327897, -106.91388866143546, 187.28968791588505);
INSERT INTO public.impact_forecasts VALUES ('shelves', '2026-03-23 00:00:00', true, 0.9756056526843806, -17.137585292050424, 17.25883578123302, 32.000133987012276, -114.60374470725473, 204.30500834949055);
INSERT INTO public.impact_forecasts VALUES ('shelves', '2026-03-24 00:00:00', true, 0.9446729460594833, -16.39838155903949, 17.14534251626875, 32.94480693307176, -127.37636079141154, 222.79742646728795);
INSERT INTO public.impact_forecasts VALUES ('shelves', '2026-03-25 00:00:00', true, 1.0539665379497878, -17.45497198740364, 18.991699977903913, 33.99877347102155, -147.5949646081244, 241.78912644519187);
INSERT INTO public.impact_forecasts VALUES ('shelves', '2026-03-26 00:00:00', true, 1.1537841387383343, -17.549775550210498, 20.66496546496417, 35.15255760975988, -167.23680829354933, 262.3493727325341);
INSERT INTO public.impact_forecasts VALUES ('shelves', '2026-03-27 00:00:00', true, 1.113835151471176, -19.333868924471787, 18.987208450247124, 36.26639276123106, -186.80621805615183, 279.3172901220742);
INSERT INTO public.impact_forecasts VALUES ('shelves', '2026-03-28 00:00:00', true, 0.9647951858298296, -19.584344505237137, 20.492327739254225, 37.23118794706089, -199.58551118087266, 295.5168962028052);
INSERT INTO public.impact_forecasts VALUES ('shelves', '2026-03-29 00:00:00', true, 0.8513417562954813, -17.89709999351152, 20.955552989926808, 38.08252970335638, -211.92849366186286, 322.87718669311425);
INSERT INTO public.impact_forecasts VALUES ('shelves', '2026-03-30 00:00:00', true, 0.7374328601850896, -20.514404415310754, 20.205057013870796, 38.819962563541466, -226.2645216347738, 341.91786007280825);
INSERT INTO public.impact_forecasts VALUES ('shelves', '2026-03-31 00:00:00', true, 0.966724055412591, -19.46187666846186, 20.818603445361287, 39.78668661895406, -236.85080644167604, 343.463019880125);
INSERT INTO public.impact_forecasts VALUES ('shelves', '2026-04-01 00:00:00', true, 0.894013556921751, -20.001157499410457, 23.37171568554891, 40.680700175875806, -253.36025751387703, 355.6637588286437);
INSERT INTO public.impact_forecasts VALUES ('shelves', '2026-04-02 00:00:00', true, 1.0196122688256215, -20.673479234252053, 21.278470950639054, 41.70031244470143, -270.6880150313289, 375.2629072337634);
INSERT INTO public.impact_forecasts VALUES ('shelves', '2026-04-03 00:00:00', true, 0.8916221368953288, -21.122881062581847, 21.89299585484248, 42.59193458159676, -295.44725478590914, 401.67243410864296);
INSERT INTO public.impact_forecasts VALUES ('shelves', '2026-04-04 00:00:00', true, 0.8852387538574447, -23.462072886397568, 21.829081779008725, 43.4771733354542, -319.9516216931148, 430.8537795514714);
INSERT INTO public.impact_forecasts VALUES ('shelves', '2026-04-05 00:00:00', true, 0.9330796424298836, -20.45048287167601, 23.075758714675924, 44.410252977884085, -340.7116243292324, 450.2179993187464);
INSERT INTO public.impact_groups VALUES ('shelves', 'a', 5, 2, 5.588184271318276, -2.5963846018678627, 13.435947119300405, 0.41310142923615234, -0.25956735929442754, 1.0999073544476592, 0.00591279625680596, -0.003715235053199822, 0.01574317498788821, 0.0010363551024326059, -0.011411609819244137, 0.012050862517098682);
INSERT INTO public.impact_groups VALUES ('shelves', 'b', 5, 2, 3.9233901454229567, -3.893486604960329, 11.418591896353114, 0.3651306159848639, -0.23377181148538587, 0.9651549347922976, 0.004876441154373354, -0.0031221005096625527, 0.012889966051389116, -0.0010363551024326059, -0.012050862517098682, 0.011411609819244137);
INSERT INTO public.impact_history VALUES ('tv', '2026-02-01 00:00:00', 102.74, NULL, NULL, NULL);
INSERT INTO public.impact_history VALUES ('tv', '2026-02-02 00:00:00', 94.11, 94.26966473705228, 91.29776003758322, 97.28916822151575);
INSERT INTO public.impact_history VALUES ('tv', '2026-02-03 00:00:00', 88.74, 90.40233309305536, 87.8615519482588, 92.97932963118822);
INSERT INTO public.impact_history VALUES ('tv', '2026-02-04 00:00:00', 96.85, 96.78718570660075, 94.29392999586187, 99.312975185147);
INSERT INTO public.impact_history VALUES ('tv', '2026-02-05 00:00:00', 97.61, 97.6325927111466, 95.19756236284887, 100.09837348430399);
INSERT INTO public.impact_history VALUES ('tv', '2026-02-06 00:00:00', 105.1, 106.08492948324354, 103.58900588632747, 108.61056519145778);
INSERT INTO public.impact_history VALUES ('tv', '2026-02-07 00:00:00', 110.71, 109.94126910537699, 107.42891127255221, 112.48266566228548);
INSERT INTO public.impact_history VALUES ('tv', '2026-02-08 00:00:00', 100.86, 101.79455790193667, 99.46525802504183, 104.15081705826938);
INSERT INTO public.impact_history VALUES ('tv', '2026-02-09 00:00:00', 97.17, 96.11246779411043, 93.85594915067865, 98.39579118800398);
INSERT INTO public.impact_history VALUES ('tv', '2026-02-10 00:00:00', 92.72, 92.15328432553852, 89.94913382170915, 94.38411463651151);
INSERT INTO public.impact_history VALUES ('tv', '2026-02-11 00:00:00', 94.03, 94.16168898619276, 91.93813346032786, 96.41181291809727);
INSERT INTO public.impact_history VALUES ('tv', '2026-02-12 00:00:00', 95.73, 96.47372894492908, 94.22708662320109, 98.7468398313193);
INSERT INTO public.impact_history VALUES ('tv', '2026-02-13 00:00:00', 106.36, 105.98203112441678, 103.63057556499683, 108.3598663816391);
INSERT INTO public.impact_history VALUES ('tv', '2026-02-14 00:00:00', 109.88, 111.7412863418847, 109.33003858236123, 114.17883461183852);
INSERT INTO public.impact_history VALUES ('tv', '2026-02-15 00:00:00', 97.7, 98.63847027935144, 96.40624792938017, 100.8962405131058);
INSERT INTO public.impact_history VALUES ('tv', '2026-02-16 00:00:00', 99.47, 98.99426765434778, 96.75957711968921, 101.25446984372044);
INSERT INTO public.impact_history VALUES ('tv', '2026-02-17 00:00:00', 90.43, 92.520648816708, 90.3616108339944, 94.70517646392192);
INSERT INTO public.impact_history VALUES ('tv', '2026-02-18 00:00:00', 92.67, 91.2779972510006, 89.13445692608686, 93.44700658975353);
INSERT INTO public.impact_history VALUES ('tv', '2026-02-19 00:00:00', 104.26, 105.63038728906093, 103.3244605200789, 107.96176194890766);
INSERT INTO public.impact_history VALUES ('tv', '2026-02-20 00:00:00', 109.3, 107.7161369793762, 105.3884035953492, 110.06929687153549);
INSERT INTO public.impact_history VALUES ('tv', '2026-02-21 00:00:00', 103.36, 103.62390058770767, 101.34201652436847, 105.93118963693531);
INSERT INTO public.impact_history VALUES ('tv', '2026-02-22 00:00:00', 104.47, 103.22322457543137, 100.96410911452368, 105.50733550871679);
INSERT INTO public.impact_history VALUES ('tv', '2026-02-23 00:00:00', 98.39, 98.3861084955045, 96.18171555928262, 100.61547731964419);
INSERT INTO public.impact_history VALUES ('tv', '2026-02-24 00:00:00', 90.1, 91.3186167994507, 89.19565721595144, 93.46654456494157);
INSERT INTO public.impact_history VALUES ('tv', '2026-02-25 00:00:00', 97.04, 95.59007728107687, 93.41799926061314, 97.78711761422359);
INSERT INTO public.impact_history VALUES ('tv', '2026-02-26 00:00:00', 101.24, 99.48050207554, 97.2646874882475, 101.72127274942197);
INSERT INTO public.impact_history VALUES ('tv', '2026-02-27 00:00:00', 108.19, 108.26914660257253, 105.95730499518031, 110.60593735696688);
INSERT INTO public.impact_history VALUES ('tv', '2026-02-28 00:00:00', 111.84, 111.65197998166357, 109.30447075492086, 114.02443057159876);
INSERT INTO public.impact_history VALUES ('tv', '2026-03-01 00:00:00', 101.28, 101.57870447582121, 99.35181362268555, 103.8302764735059);
INSERT INTO public.impact_history VALUES ('shelves', '2026-02-01 00:00:00', 231.39999999999998, 231.1585998304505, 227.57081660070875, 234.74638306019224);
INSERT INTO public.impact_history VALUES ('shelves', '2026-02-02 00:00:00', 228.8, 230.60995136776677, 227.02216813802502, 234.19773459750851);
INSERT INTO public.impact_history VALUES ('shelves', '2026-02-03 00:00:00', 226.1, 229.99232700203544, 226.4045437722937, 233.58011023177718);
INSERT INTO public.impact_history VALUES ('shelves', '2026-02-04 00:00:00', 227.20000000000002, 229.52145078247986, 225.93366755273811, 233.1092340122216);
INSERT INTO public.impact_history VALUES ('shelves', '2026-02-05 00:00:00', 234.2, 229.4178878955149, 225.83010466577315, 233.00567112525664);
INSERT INTO public.impact_history VALUES ('shelves', '2026-02-06 00:00:00', 230.2, 229.55145777880816, 225.9636745490664, 233.1392410085499);
INSERT INTO public.impact_history VALUES ('shelves', '2026-02-07 00:00:00', 227.60000000000002, 229.34317264790542, 225.75538941816367, 232.93095587764716);
INSERT INTO public.impact_history VALUES ('shelves', '2026-02-08 00:00:00', 230.7, 229.86906512039303, 226.2812818906513, 233.45684835013478);
INSERT INTO public.impact_history VALUES ('shelves', '2026-02-09 00:00:00', 230.60000000000002, 229.011008418526, 225.42322518878424, 232.59879164826773);
INSERT INTO public.impact_history VALUES ('shelves', '2026-02-10 00:00:00', 231.2, 229.40574810291503, 225.81796487317328, 232.99353133265677);
INSERT INTO public.impact_history VALUES ('shelves', '2026-02-11 00:00:00', 230.89999999999998, 229.51897266201075, 225.931189432269, 233.1067558917525);
INSERT INTO public.impact_history VALUES ('shelves', '2026-02-12 00:00:00', 230.5, 229.64363147722253, 226.05584824748078, 233.23141470696427);
INSERT INTO public.impact_history VALUES ('shelves', '2026-02-13 00:00:00', 229.5, 229.6411597319472, 226.05337650220545, 233.22894296168894);
INSERT INTO public.impact_history VALUES ('shelves', '2026-02-14 00:00:00', 229.3, 229.45299385961715, 225.8652106298754, 233.0407770893589);
INSERT INTO public.impact_history VALUES ('shelves', '2026-02-15 00:00:00', 231.3, 229.8295868520938, 226.24180362235205, 233.41737008183554);
INSERT INTO public.impact_history VALUES ('shelves', '2026-02-16 00:00:00', 226.39999999999998, 229.37605469023774, 225.788271460496, 232.96383791997948);
INSERT INTO public.impact_history VALUES ('shelves', '2026-02-17 00:00:00', 230.5, 229.0924229884573, 225.50463975871554, 232.68020621819903);
INSERT INTO public.impact_history VALUES ('shelves', '2026-02-18 00:00:00', 228.7, 229.43264469687108, 225.84486146712933, 233.02042792661283);
INSERT INTO public.impact_history VALUES ('shelves', '2026-02-19 00:00:00', 226.6, 229.74925782842817, 226.16147459868642, 233.33704105816992);
INSERT INTO public.impact_history VALUES ('shelves', '2026-02-20 00:00:00', 228.6, 229.67063635114926, 226.0828531214075, 233.258419580891);
INSERT INTO public.impact_history VALUES ('shelves', '2026-02-21 00:00:00', 228.29999999999998, 229.1786794568325, 225.59089622709075, 232.76646268657424);
INSERT INTO public.impact_history VALUES ('shelves', '2026-02-22 00:00:00', 232.4, 229.97822947809811, 226.39044624835637, 233.56601270783986);
INSERT INTO public.impact_history VALUES ('shelves', '2026-02-23 00:00:00', 230.1, 229.0028006235521, 225.41501739381036, 232.59058385329385);
INSERT INTO public.impact_history VALUES ('shelves', '2026-02-24 00:00:00', 230.50000000000003, 229.26724379379218, 225.67946056405043, 232.85502702353392);
INSERT INTO public.impact_history VALUES ('shelves', '2026-02-25 00:00:00', 229.2, 229.2346699084108, 225.64688667866906, 232.82245313815255);
INSERT INTO public.impact_history VALUES ('shelves', '2026-02-26 00:00:00', 227.6, 229.20666748758438, 225.61888425784264, 232.79445071732613);
INSERT INTO public.impact_history VALUES ('shelves', '2026-02-27 00:00:00', 228.89999999999998, 229.1535572641895, 225.56577403444774, 232.74134049393123);
INSERT INTO public.impact_history VALUES ('shelves', '2026-02-28 00:00:00', 229.3, 229.15678312065796, 225.56899989091622, 232.7445663503997);
INSERT INTO public.impact_history VALUES ('shelves', '2026-03-01 00:00:00', 230.7, 229.59193861250307, 226.00415538276133, 233.17972184224482);
INSERT INTO public.impact_jobs VALUES (1, 'a5df6183495242e6931a2bd6b38c0008', 'tv', 'done', false, '2026-03-08', '2026-12-21 09:39:56', '2026-12-21 09:39:57', '{"source": "sales", "treated": ["boston"], "start": "2026-03-02", "draws": 400, "id": "tv", "pre_start": "2026-02-01"}', '2026-03-08 00:00:00', '720e07ec0e7f2172b74159e7d1daa07e9f7743d47491ad637af1a4f1f9a8c4ac', 'null', 2, NULL, 1, NULL);
INSERT INTO public.impact_jobs VALUES (3, 'a5df6183495242e6931a2bd6b38c0008', 'typo', 'done', false, '2026-03-08', '2026-12-21 09:39:56', '2026-12-21 09:39:57', '{"source": "shops", "treated": ["nowhere"], "start": "2026-03-02", "draws": 400, "id": "typo", "pre_start": "2026-02-01"}', NULL, NULL, 'null', 1, NULL, 0, NULL);
INSERT INTO public.impact_jobs VALUES (2, 'a5df6183495242e6931a2bd6b38c0008', 'shelves', 'done', false, '2026-03-08', '2026-12-21 09:39:56', '2026-12-21 09:39:57', '{"source": "shops", "treated": ["s0", "s1", "s2", "s3"], "start": "2026-03-02", "end": "2026-03-12", "draws": 400, "id": "shelves", "pre_start": "2026-02-01", "method": "transfer", "transfer": {"group": "kind"}}', '2026-03-08 00:00:00', '7d3e6211d9681c8c06fd926914c1dbf8bfa255e3c422cccc5d8b15db256c4ae2', 'null', 3, NULL, 1, NULL);
INSERT INTO public.impact_points VALUES ('tv', '2026-03-02 00:00:00', 115.392, -9.645602242561594, 9.356240682913356, 97.40690713025684, 94.92822626854755, 99.85002244717563, 17.985092869743156, 15.541977552824363, 20.46377373145245, 17.985092869743156, 15.541977552824363, 20.46377373145245, 17.985092869743156, 15.541977552824363, 20.46377373145245, 1);
INSERT INTO public.impact_points VALUES ('tv', '2026-03-03 00:00:00', 110.29199999999999, -11.84358783585128, 11.670199400414646, 90.12800978997505, 87.45963998380238, 92.75090274361051, 20.163990210024934, 17.541097256389477, 22.83236001619761, 38.149083079768076, 34.5131385898207, 41.75596345795469, 19.074541539884038, 17.25656929491035, 20.877981728977346, 1);
INSERT INTO public.impact_points VALUES ('tv', '2026-03-04 00:00:00', 112.29599999999999, -12.906225172439452, 13.764779252545267, 94.39460180076875, 92.13877331497372, 96.97656328538928, 17.901398199231238, 15.319436714610717, 20.157226685026274, 56.050481278999314, 51.42984779187543, 60.52159990357745, 18.683493759666437, 17.143282597291808, 20.173866634525815, 1);
INSERT INTO public.impact_points VALUES ('tv', '2026-03-05 00:00:00', 115.66799999999999, -14.483239718105837, 14.248882571943993, 96.40465585041446, 93.93108087810386, 98.7621170366873, 19.263344149585535, 16.905882963312692, 21.736919121896136, 75.31382542858483, 70.09576761529644, 80.62048893217633, 18.82845635714621, 17.52394190382411, 20.155122233044082, 1);
INSERT INTO public.impact_points VALUES ('tv', '2026-03-06 00:00:00', 124.464, -16.185175174554967, 16.37039846926675, 104.2458484817441, 101.9675293361329, 106.42448117145584, 20.218151518255894, 18.03951882854416, 22.4964706638671, 95.5319769468407, 89.07967164941999, 101.68911033685731, 19.106395389368142, 17.815934329883998, 20.337822067371462, 1);
INSERT INTO public.impact_points VALUES ('tv', '2026-03-07 00:00:00', 127.89599999999999, -18.237902960107988, 17.15759434409198, 106.77492291169939, 104.2851271576938, 109.5321245679269, 21.121077088300595, 18.363875432073087, 23.610872842306193, 116.65305403514128, 109.56288715720541, 123.91162602916768, 19.442175672523547, 18.260481192867566, 20.651937671527946, 1);
INSERT INTO public.impact_points VALUES ('tv', '2026-03-08 00:00:00', 125.868, -19.004259049555646, 19.664144995621697, 105.77539642617711, 103.42403806926205, 108.25591274128938, 20.092603573822885, 17.612087258710616, 22.44396193073794, 136.74565760896417, 128.52685001092823, 144.81825945953608, 19.53509394413774, 18.360978572989747, 20.688322779933724, 1);
INSERT INTO public.impact_points VALUES ('shelves', '2026-03-02 00:00:00', 229.2, -8.58642696045391, 8.256337861388488, 229.29018644860892, 225.4860319785512, 233.00200752776658, -0.09018644860893232, -3.802007527766591, 3.7139680214487782, -0.09018644860893232, -3.802007527766591, 3.7139680214487782, -0.09018644860893232, -3.802007527766591, 3.7139680214487782, 0);
INSERT INTO public.impact_points VALUES ('shelves', '2026-03-03 00:00:00', 233.40000000000003, -9.700528911670734, 9.947258062806371, 229.37046692451324, 225.743003102284, 233.3520487034135, 4.029533075486796, 0.04795129658654673, 7.656996897716027, 3.939346626877864, -1.3007784675059497, 9.12583115673175, 1.969673313438932, -0.6503892337529749, 4.562915578365875, 0);
INSERT INTO public.impact_points VALUES ('shelves', '2026-03-04 00:00:00', 228.1, -11.913195844207053, 13.324440511029701, 229.58404403112857, 225.8993263855432, 234.25159940814848, -1.484044031128576, -6.151599408148485, 2.2006736144568038, 2.4553025957493446, -5.290599766542755, 9.53120082506905, 0.8184341985831148, -1.7635332555142516, 3.177066941689683, 0);
INSERT INTO public.impact_points VALUES ('shelves', '2026-03-05 00:00:00', 227.50000000000003, -13.706228396182516, 14.574769132723095, 229.37528907352106, 224.48947806918054, 234.31599276067166, -1.8752890735210315, -6.815992760671634, 3.0105219308194933, 0.5800135222282279, -8.515282797420696, 9.332394122423352, 0.14500338055705697, -2.128820699355174, 2.333098530605838, 0);
INSERT INTO public.impact_points VALUES ('shelves', '2026-03-06 00:00:00', 232.79999999999998, -13.55614929036474, 15.735345509520435, 229.2027021817691, 223.0863265387223, 235.09358333655175, 3.597297818230885, -2.2935833365517624, 9.713673461277693, 4.177311340459028, -6.344587125314547, 13.201328073221248, 0.8354622680918056, -1.2689174250629094, 2.6402656146442496, 0);
INSERT INTO public.impact_points VALUES ('shelves', '2026-03-07 00:00:00', 230.5, -14.948142807698122, 14.994310625683372, 229.14684296333155, 225.14247388072212, 233.04531400462832, 1.353157036668449, -2.545314004628324, 5.357526119277878, 5.530468377127363, -5.000293069866757, 15.911783934239793, 0.9217447295212271, -0.8333821783111262, 2.6519639890399653, 0);
INSERT INTO public.impact_points VALUES ('shelves', '2026-03-08 00:00:00', 233.2, -16.016514215237983, 16.90072830572826, 229.21889396038625, 225.11651701922764, 233.04106043135917, 3.981106039613735, 0.15893956864081815, 8.083482980772345, 9.511574416741269, -2.68587564449399, 21.207082990721574, 1.3587963452487526, -0.38369652064199855, 3.029583284388796, 0);
INSERT INTO public.impact_runs VALUES (1, 'a5df6183495242e6931a2bd6b38c0008', 'typo', '2026-03-08 00:00:00', 'invalid_data', 'treated: the source ''shops'' has no series ''nowhere'' in the campaign''s window. Choose from: s0, s1, s2, s3, s4, s5, s6, s7, s8, s9.', false, NULL, 'a8dad70a4d15400dfe1d328c9739cb66b95e7b4f3e31db45ebd70d4f3ea254f3', 0, '0.1.0', NULL, '2026-12-21 09:39:57');
INSERT INTO public.impact_runs VALUES (2, 'a5df6183495242e6931a2bd6b38c0008', 'tv', '2026-03-08 00:00:00', 'ok', NULL, true, '720e07ec0e7f2172b74159e7d1daa07e9f7743d47491ad637af1a4f1f9a8c4ac', '1088b18a7cf9ea22f4f8092fa75e1096b4ef7135d7dc3e6908667ed4c8d903c3', 0, '0.1.0', 0.8110896899997897, '2026-12-21 09:40:00');
INSERT INTO public.impact_runs VALUES (3, 'a5df6183495242e6931a2bd6b38c0008', 'shelves', '2026-03-08 00:00:00', 'ok', NULL, true, '7d3e6211d9681c8c06fd926914c1dbf8bfa255e3c422cccc5d8b15db256c4ae2', '9091d616e0d1acb51e3cef54ad45a4d435130a516d0d9fd79c7b76aec2e2b582', 0, '0.1.0', 1.4499048879997645, '2026-12-21 09:40:02');
INSERT INTO public.impact_schema_version VALUES ('0001');
INSERT INTO public.impact_snapshots VALUES ('720e07ec0e7f2172b74159e7d1daa07e9f7743d47491ad637af1a4f1f9a8c4ac', '2026-12-21 09:39:58', '\x50415231150415c00415ec034c1548150012000028b52ffd602000650700f40b00e034e3b749060000400c01cc49060000a0e31ee04906000000bb3cf44906000060925a084a060000c069781c4a060000204196304a0600008018b4444a060000e0efd1584a06000040c7ef6c4a060000a09e0d814a06000000762b954a060000604d49a94a060000c02467bdfc84d1d3a2e5aac0f982de0d4b59fc214b311a364b08384a4bdf555e4bb773724b8e91864b65af9a4b3dcdae14ebc2ec08d7c326eb9a44ff7262134c4980274c209e3b4cf8bb4f4ccfd9634ca7f7774c06001600200808028280202008b801da0032c00dd0032c014bc012b0042c014bc012b00890016e409b76108219150015a60215702c15e8021510150615061c00000028b52ffd20937d0100740203000000e80201062f40200c44611c48a22c4ce33c50244d54655d58a66d5ce77d60288e00000001004c9ece271504155e15704c150a150012000028b52ffd202f79010006000000626f73746f6e0600000061757374696e0600000064656e766572050000006d69616d690400000072656e6f1500152415362c15e8021510150615061c00000028b52ffd201291000003000000e802010348004801480248034804150015ce16159a0c2c15e8021500150615061c00000028b52ffd60a7041d1800342203000000e802018fc2f5285caf5940d7a3703d0a8757402f5640666666666636586758465a403d0ad7a370ad5b3759407b14ae47e14a5840ae47e17a142e574052b81e85eb8157401f85eb51b8ee57975a40b81e85eb51785b40cdcccccccc6cde5840ec51b81e859b562a5740713d0ad7a3105a403333333333535bd7591e5a40295c8fc2f598865640c3f5285c8f42584f59405c8fc2f5280c5b40f6285c8fc2f55b5159400c022b8716d95c40a59bc420b0925b406ce7fba9f1125c40976e1283c0ea5c4004560e2db21d5f40d24d621058f95f40643bdf4f8d775f0d73400ad7a3703d8a71d47017726772feae741e730f724048e17a14ae2fa0710e724014ae47e17af873e874837292726d713c71400000000000e073727480736b4f724771409a9999999905724085eb51b81ec572577407750873320371a77140e17a14ae472da1731974de737069396790665a6860689b6ab66b8869291367ac67ec67ba6a086cd068026953d066496a3c6bec69ec69ab6840a4703d0ad7b366af67fb68116bff6b5d692d83668267fdec69dd6a9a79757762762d785c788e7a997b717911781d777b7718789d7a007cd378d0782477d976867a037bf679fa799b78e676d777ed05117c80794c78a77675771b1e7abb7a8c7ae87f2e7d057c427e7d7e92803b81c47fffd57c5a7d287e97807b81d87ee87efa7ca97c9c80ef804b803280a87eac7ced7d397fe9807b81b15b707c5b7d227e4680c58040ae47e17a148e80408093a8211c75569593c2320620428294933e1012fcdbfcc1b136c1d678f93dc9d0bb1bc6ed7879f0385c1fc85e16bd1ac20456a6f626c731f93816c66cd0011fdcdc686d7ab4338dfaec7ed3e8647ec0c2ea06ab4db6dc26962dd86b574caf4edf6cf8c829db98624acbdd2e257e1ec79930774e3c50bbd217b4e7e560565ec82adad0c483d3899d838e69c89b6c0626f88f46719de54e606cd828566f63bca5750b2f182b4f349888ac2c7b66566cdb01345c62e9c4bff19d810d5e715c2e875861b60fee757e6572da1d74b2596c98161e3d37d51add1ee3b2470f287f150015ce1615402c15e8021500150615061c00000028b52ffd60a704b500005803000000e8020100f87f0003008fad7c00645c800b1504195c35001806736368656d6115080015042502180474696d6525144c8c121c2c0000000000150c2502180673657269657325004c1c000000150a2502180576616c756500150a25021804636f73740016e802191c194c26001c1504193500061019180474696d65150c16e80216b00716a6052694042608292c15041500150200150015101502003c2906192600e80200000026001c150c1935000610191806736572696573150c16e80216c60116ea0126ba0626ae05292c15041500150200150015101502003c16980f1906192600e80200000026001c150a1925060019180576616c7565150c16e80216fa1616c60c269807491c150015001502003c2906192600e80200000026001c150a19250600191804636f7374150c16e80216f816166a26de13491c150015001502003c2906192600e80200000016e83616e802260816c01400192c180a696d706163745f6f70731898017b22736572696573223a205b22626f73746f6e222c202261757374696e222c202264656e766572222c20226d69616d69222c202272656e6f225d2c202274726561746564223a20312c20226d6f6d656e7473223a205b22323032362d30332d30315430303a30303a3030222c2022323032362d30332d30325430303a30303a3030222c206e756c6c5d2c202267726f757073223a207b7d7d00180c4152524f573a736368656d6118cc052f2f2f2f2f78414341414151414141414141414b414134414267414641416741436741414141414242414151414141414141414b41417741414141454141674143674141414e514141414145414141414151414141417741414141494141774142414149414167414141436f4141414142414141414a674141414237496e4e6c636d6c6c6379493649467369596d397a6447397549697767496d4631633352706269497349434a6b5a5735325a5849694c43416962576c6862576b694c434169636d567562794a644c43416964484a6c5958526c5a4349364944457349434a746232316c626e527a496a6f67577949794d4449324c54417a4c544178564441774f6a41774f6a417749697767496a49774d6a59744d444d744d444a554d4441364d4441364d4441694c4342756457787358537767496d6479623356776379493649487439665141414141414b414141416157317759574e30583239776377414142414141414e774141414230414141414e41414141415141414142452f2f2f2f41414142417841414141415941414141424141414141414141414145414141415932397a64414141414141322f2f2f2f414141434148442f2f2f38414141454445414141414267414141414541414141414141414141554141414232595778315a51414141474c2f2f2f38414141494145414159414167414267414841417741454141554142414141414141414145464641414141455141414141674141414142414141414141414141414741414141633256796157567a414141494141674141414145414167414141414d414141414341414d41416741427741494141414141414141415341414141414541415141424141414142414146414149414159414277414d414141414541415141414141414141424368414141414163414141414241414141414141414141454141414164476c745a514141426741494141594142674141414141414167413d001820706172717565742d6370702d6172726f772076657273696f6e2032362e302e31194c1c00001c00001c00001c000000ff04000050415231');
INSERT INTO public.impact_snapshots VALUES ('7d3e6211d9681c8c06fd926914c1dbf8bfa255e3c422cccc5d8b15db256c4ae2', '2026-12-21 09:39:59', '\x50415231150415c00415ec034c1548150012000028b52ffd602000650700f40b00e034e3b749060000400c01cc49060000a0e31ee04906000000bb3cf44906000060925a084a060000c069781c4a060000204196304a0600008018b4444a060000e0efd1584a06000040c7ef6c4a060000a09e0d814a06000000762b954a060000604d49a94a060000c02467bdfc84d1d3a2e5aac0f982de0d4b59fc214b311a364b08384a4bdf555e4bb773724b8e91864b65af9a4b3dcdae14ebc2ec08d7c326eb9a44ff7262134c4980274c209e3b4cf8bb4f4ccfd9634ca7f7774c06001600200808028280202008b801da0032c00dd0032c014bc012b0042c014bc012b00890016e409b76108219150015ae04156c2c15d0051510150615061c00000028b52ffd601700650100440203000000d00501065b40200c44611c48a22c4ce33c50244d54655d58a66d5ce77d60288e0100843b359f15041578155e4c1514150012000028b52ffd203c350100c80200000073300200000073313233343536373802000000733907040240c00106041c60297415001538154a2c15d0051510150615061c00000028b52ffd201ce1000003000000d005010448004801480248034804480548064807480848091500158e2d15f60c2c15d0051500150615061c00000028b52ffd60470a8d1900061b5b2e8015c60d9ca7f1181ed02493bc958379d0c8ab50bcce7b182e1d416243ecf9a5f52db396d49bf0e904e3478c14774c004c0050001ccf3447add901cf067d2b90863a48214d42d01c701b0df0403e8a027239207bf4cece8e0e77348d1108826001ea7831c618e9f30ffeff7fead89c7326409f79e933efbdf702106020c618200efd964b0ad942a155b1a1156c01173a3d114257308157fbcc46e834caafd4a4b04540c94d452abc044af0a88d4bdd39d57eca164b7a463ddad296fa34274ca78f1267b124fd345da86b1b05cf132bb21682598b352d85c3f161fb630ee8e869b32b48fd42c3521d07eac39070c3acdbc6351b64ed06c4b1a9de9ba1d8fac7e90a775c0e1b195325bc8a516d45a5f533ca03314d59444ca1ab98660bf4aaffff4f2faed1358e708b787908c11786f8ba8864abcdf508f1f540c8cbbb1888783d125de692acb3d142c316cd301e5c1fb6ecebb0861ef0e136077b5030536695e646f0cac22564b51adc64488158a8a1b8bd7f1c1185907aec06116440f2c8140a8d01cb77cd4e0e75e20886805becee9f7cf676ead432653bf8a79e3e6262b8a5c46a69880bbed09a2d5ec765d7cd0187832f1a72abe5a16dffc0c61a0c6af06c77fbab3a8133249b3d9e480325b64d7194c3071106f727181bdb28fee2615f8d27fc07c3d4a6bbf64cabdb130f35bbc39bb671e48718edf2bbbc0d0c03270edfebd83f83677b62bc85e64531c942272d78acf3e0c5b9ebecd345253b84e9621f7ca597d80b13752a7d45e3d88c3183d9ebedf57031bdfce8e80bb46004669dbd2d70424bb1060d9977a051cb77369fb1d1d65bf7dd1ab9eecd73673c21d36d6e2c79b7ddfe0740073cdd6f70beedcc66fb19e368a431d89c0fae13511dec8e3c91aeba5b0bb8ca51cb1e385ba7ecc49c41bef5caf09a6d3887e55a5b0e6e0b66e8cc77e04cd8b1bdbd5ac8b6e98a18cfc59e1e5bd6e4878216d09317176c303b62ce9eda7364530ddfdb094e5cc79ee2d826f22e7c87b96ea20bdbf8312e9d3697cd760c6df1e5d13283e7383b3681899d37021681e5dfb0f9733ed8d9672326320b6865d9d1b707bdd898239f3246fa9745a05153fad373cda9d501bdd1edd51b3db66c077b57f51d1e002e351500158e2d15402c15d0051500150615061c00000028b52ffd60470ab500005803000000d0050100f87f0003002f5bf100c8b800171504195c35001806736368656d6115080015042502180474696d6525144c8c121c2c0000000000150c2502180673657269657325004c1c000000150a2502180576616c756500150a25021804636f73740016d005191c194c26001c1504193500061019180474696d65150c16d00516b80916a2052694042608292c15041500150200150015101502003c2906192600d00500000026001c150c1935000610191806736572696573150c16d00516f40116ec0126a40626aa05292c15041500150200150015101502003c16a00b1906192600d00500000026001c150a1925060019180576616c7565150c16d00516ba2d16a20d269607491c150015001502003c2906192600d00500000026001c150a19250600191804636f7374150c16d00516b82d166a26b814491c150015001502003c2906192600d005000000169e6616d0052608169a1500192c180a696d706163745f6f707318a2027b22736572696573223a205b227330222c20227331222c20227332222c20227333222c20227334222c20227335222c20227336222c20227337222c20227338222c20227339225d2c202274726561746564223a20342c20226d6f6d656e7473223a205b22323032362d30332d30315430303a30303a3030222c2022323032362d30332d30325430303a30303a3030222c2022323032362d30332d31325430303a30303a3030225d2c202267726f757073223a207b227330223a202261222c20227331223a202262222c20227332223a202261222c20227333223a202262222c20227334223a202261222c20227335223a202262222c20227336223a202261222c20227337223a202262222c20227338223a202261222c20227339223a202262227d7d00180c4152524f573a736368656d611880072f2f2f2f2f35674341414151414141414141414b414134414267414641416741436741414141414242414151414141414141414b414177414141414541416741436741414146774241414145414141414151414141417741414141494141774142414149414167414141417741514141424141414143494241414237496e4e6c636d6c6c6379493649467369637a41694c434169637a45694c434169637a49694c434169637a4d694c434169637a51694c434169637a55694c434169637a59694c434169637a63694c434169637a67694c434169637a6b6958537767496e52795a5746305a5751694f6941304c434169625739745a57353063794936494673694d6a41794e6930774d7930774d5651774d446f774d446f774d434973494349794d4449324c54417a4c544179564441774f6a41774f6a417749697767496a49774d6a59744d444d744d544a554d4441364d4441364d44416958537767496d6479623356776379493649487369637a41694f6941695953497349434a7a4d53493649434a6949697767496e4d79496a6f67496d45694c434169637a4d694f6941695969497349434a7a4e43493649434a6849697767496e4d31496a6f67496d49694c434169637a59694f6941695953497349434a7a4e79493649434a6949697767496e4d34496a6f67496d45694c434169637a6b694f69416959694a39665141414367414141476c746347466a6446397663484d414141514141414463414141416441414141445141414141454141414152502f2f2f77414141514d5141414141474141414141514141414141414141414241414141474e7663335141414141414e762f2f2f774141416742772f2f2f2f4141414241784141414141594141414142414141414141414141414641414141646d467364575541414142692f2f2f2f414141434142414147414149414159414277414d41424141464141514141414141414142425251414141424541414141494141414141514141414141414141414267414141484e6c636d6c6c637741414341414941414141424141494141414144414141414167414441414941416341434141414141414141414567414141414241414541415141414141514142514143414147414163414441414141424141454141414141414141516f5141414141484141414141514141414141414141414241414141485270625755414141594143414147414159414141414141414941001820706172717565742d6370702d6172726f772076657273696f6e2032362e302e31194c1c00001c00001c00001c0000003d06000050415231');
INSERT INTO public.impact_units VALUES ('shelves', 's0', 'a', true, 5.152145108851492, -0.13148669467100138, 10.218348352121287, 0.2949684238232189, -0.18533559698247798, 0.7851190099994956, 0.005917156210651082, -0.003717888391324381, 0.015749725905926115);
INSERT INTO public.impact_units VALUES ('shelves', 's1', 'b', true, 3.8318980020589137, -1.1342062619954048, 8.593640391487856, 0.267459270398761, -0.1709114801762885, 0.7064400979388579, 0.004881049500829913, -0.0031190819961364816, 0.01289231471494611);
INSERT INTO public.impact_units VALUES ('shelves', 's2', 'a', true, 0.4360391624667841, -5.754400241035561, 6.371733652453817, 0.35447752671991795, -0.22269929705723523, 0.9438365551226308, 0.0059140987278463375, -0.003715512353083858, 0.015746957562012272);
INSERT INTO public.impact_units VALUES ('shelves', 's3', 'b', true, 0.09149214336404299, -6.2808716631932375, 6.201624602357996, 0.31555809557880937, -0.20245658938982597, 0.8348248385201847, 0.004875005943941724, -0.0031277190808723116, 0.012897073809724779);
INSERT INTO public.impact_units VALUES ('shelves', 's4', 'a', false, NULL, NULL, NULL, 0.414030990662924, -0.26018156013336086, 1.102437111749226, 0.005912249624189612, -0.003715321716996482, 0.015742501277974285);
INSERT INTO public.impact_units VALUES ('shelves', 's5', 'b', false, NULL, NULL, NULL, 0.3645783294024497, -0.23333973799935082, 0.9635942081459147, 0.0048775387775093805, -0.003121753348014725, 0.012891518055169308);
INSERT INTO public.impact_units VALUES ('shelves', 's6', 'a', false, NULL, NULL, NULL, 0.4714371333174688, -0.2961718395252319, 1.2551925883691095, 0.005912285399899678, -0.0037142862089891613, 0.015741349778825305);
INSERT INTO public.impact_units VALUES ('shelves', 's7', 'b', false, NULL, NULL, NULL, 0.41404338599645923, -0.26538434415834167, 1.0947886410494005, 0.0048738314520373, -0.0031239203599988867, 0.012887092252997305);
INSERT INTO public.impact_units VALUES ('shelves', 's8', 'a', false, NULL, NULL, NULL, 0.530593071657232, -0.33344850277383187, 1.4129515069978336, 0.005910385797437696, -0.003714351732516555, 0.015739158623660026);
INSERT INTO public.impact_units VALUES ('shelves', 's9', 'b', false, NULL, NULL, NULL, 0.46401399854784, -0.2967669057031225, 1.2261268883071301, 0.004876231413929262, -0.0031186647660047958, 0.012885125166348058);
SELECT pg_catalog.setval('public.impact_jobs_id_seq', 3, true);
SELECT pg_catalog.setval('public.impact_runs_attempt_id_seq', 3, true);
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

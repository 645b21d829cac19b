BEGIN TRANSACTION;
CREATE TABLE impact_alerts (
	alert_id VARCHAR(32) NOT NULL, 
	destination VARCHAR(100) NOT NULL, 
	campaign_id VARCHAR(200) NOT NULL, 
	ordinal INTEGER NOT NULL, 
	kind VARCHAR(20) NOT NULL, 
	as_of TEXT NOT NULL, 
	title TEXT NOT NULL, 
	text TEXT NOT NULL, 
	created_at TEXT NOT NULL, 
	delivered_at TEXT, 
	attempts INTEGER NOT NULL, 
	last_error TEXT, 
	last_run_id VARCHAR(250), 
	claimed_until TEXT, 
	PRIMARY KEY (alert_id, destination)
);
INSERT INTO "impact_alerts" VALUES('72c81e96f20998df','team','typo',1,'data','2026-03-10','typo: data problem','Campaign typo could not be updated. Its last good estimate, if it has one, stands.
treated: the source ''sales'' has no series ''nowhere'' in the campaign''s window. Choose from: boston, c0, c1, c2, c3, t0, t1, t2, t3, zürich.
What to do: Pass this to whoever keeps the data or the campaign''s settings.','2026-12-22 03:51:27','2026-12-22 03:51:37',1,NULL,'5a8504e8a6044646abf45ca94eb57bed',NULL);
INSERT INTO "impact_alerts" VALUES('72c81e96f20998df','pager','typo',1,'data','2026-03-10','typo: data problem','Campaign typo could not be updated. Its last good estimate, if it has one, stands.
treated: the source ''sales'' has no series ''nowhere'' in the campaign''s window. Choose from: boston, c0, c1, c2, c3, t0, t1, t2, t3, zürich.
What to do: Pass this to whoever keeps the data or the campaign''s settings.','2026-12-22 03:51:27',NULL,1,'Failed to send JSON POST notification: Internal server error., error=500.','986305a763ad4767ad62baa9ad8f8fe8',NULL);
INSERT INTO "impact_alerts" VALUES('8c6b50f9025b3621','team','tv',1,'lift','2026-03-08','tv: lift of 31.0%','Campaign tv shows a lift as of 2026-03-08.
Total effect: +217 (95% interval +209 to +224)
Change against no campaign: +31.0% (95% interval +29.6% to +32.3%)
Return on spend of 70: 3.10 (95% interval 2.99 to 3.20)
Evidence: good.
What to do: Weigh the return against your margin to decide whether to repeat or widen the campaign.','2026-12-22 03:51:36','2026-12-22 03:51:37',1,NULL,'5a8504e8a6044646abf45ca94eb57bed',NULL);
INSERT INTO "impact_alerts" VALUES('8c6b50f9025b3621','pager','tv',1,'lift','2026-03-08','tv: lift of 31.0%','Campaign tv shows a lift as of 2026-03-08.
Total effect: +217 (95% interval +209 to +224)
Change against no campaign: +31.0% (95% interval +29.6% to +32.3%)
Return on spend of 70: 3.10 (95% interval 2.99 to 3.20)
Evidence: good.
What to do: Weigh the return against your margin to decide whether to repeat or widen the campaign.','2026-12-22 03:51:36',NULL,1,'Failed to send JSON POST notification: Internal server error., error=500.','5a8504e8a6044646abf45ca94eb57bed',NULL);
INSERT INTO "impact_alerts" VALUES('cce16923a0f2b4d2','team','tv',2,'final','2026-03-08','tv: final result, a lift','Campaign tv ended on 2026-03-08 with a lift.
Total effect: +217 (95% interval +209 to +224)
Change against no campaign: +31.0% (95% interval +29.6% to +32.3%)
Return on spend of 70: 3.10 (95% interval 2.99 to 3.20)
Evidence: good.
What to do: Weigh the return against your margin to decide whether to repeat or widen the campaign.','2026-12-22 03:51:36','2026-12-22 03:51:37',1,NULL,'5a8504e8a6044646abf45ca94eb57bed',NULL);
INSERT INTO "impact_alerts" VALUES('cce16923a0f2b4d2','pager','tv',2,'final','2026-03-08','tv: final result, a lift','Campaign tv ended on 2026-03-08 with a lift.
Total effect: +217 (95% interval +209 to +224)
Change against no campaign: +31.0% (95% interval +29.6% to +32.3%)
Return on spend of 70: 3.10 (95% interval 2.99 to 3.20)
Evidence: good.
What to do: Weigh the return against your margin to decide whether to repeat or widen the campaign.','2026-12-22 03:51:36',NULL,1,'Failed to send JSON POST notification: Internal server error., error=500.','5a8504e8a6044646abf45ca94eb57bed',NULL);
INSERT INTO "impact_alerts" VALUES('bbbf3b0a08dc52aa','team','price rise, Zürich',1,'drop','2026-03-10','price rise, Zürich: drop of 30.2%','Campaign price rise, Zürich shows a drop as of 2026-03-10.
Total effect: -303 (95% interval -314 to -293)
Change against no campaign: -30.2% (95% interval -31.0% to -29.5%)
Evidence: fair. Prediction errors 3 periods apart are correlated (-0.48), so the model misses a pattern. Try a season, an AR term or more controls.
What to do: Look for an outage, a stock-out or a tracking change in the treated markets. If there is none, consider pausing the campaign.','2026-12-22 03:51:36','2026-12-22 03:51:37',1,NULL,'5a8504e8a6044646abf45ca94eb57bed',NULL);
INSERT INTO "impact_alerts" VALUES('bbbf3b0a08dc52aa','pager','price rise, Zürich',1,'drop','2026-03-10','price rise, Zürich: drop of 30.2%','Campaign price rise, Zürich shows a drop as of 2026-03-10.
Total effect: -303 (95% interval -314 to -293)
Change against no campaign: -30.2% (95% interval -31.0% to -29.5%)
Evidence: fair. Prediction errors 3 periods apart are correlated (-0.48), so the model misses a pattern. Try a season, an AR term or more controls.
What to do: Look for an outage, a stock-out or a tracking change in the treated markets. If there is none, consider pausing the campaign.','2026-12-22 03:51:36',NULL,2,'Failed to send JSON POST notification: Internal server error., error=500.','986305a763ad4767ad62baa9ad8f8fe8',NULL);
INSERT INTO "impact_alerts" VALUES('254ebca88dd9b01a','team','radio',1,'lift','2026-03-10','radio: lift of 30.3%','Campaign radio shows a lift as of 2026-03-10.
Total effect: +1,488 (95% interval +1,456 to +1,516)
Change against no campaign: +30.3% (95% interval +29.4% to +31.0%)
Return on spend of 360: 4.13 (95% interval 4.04 to 4.21)
Evidence: fair.
What to do: Let it run, and weigh the return against your margin before adding budget. Early figures tend to be high.','2026-12-22 03:51:36','2026-12-22 03:51:37',1,NULL,'5a8504e8a6044646abf45ca94eb57bed',NULL);
INSERT INTO "impact_alerts" VALUES('254ebca88dd9b01a','pager','radio',1,'lift','2026-03-10','radio: lift of 30.3%','Campaign radio shows a lift as of 2026-03-10.
Total effect: +1,488 (95% interval +1,456 to +1,516)
Change against no campaign: +30.3% (95% interval +29.4% to +31.0%)
Return on spend of 360: 4.13 (95% interval 4.04 to 4.21)
Evidence: fair.
What to do: Let it run, and weigh the return against your margin before adding budget. Early figures tend to be high.','2026-12-22 03:51:36',NULL,2,'Failed to send JSON POST notification: Internal server error., error=500.','986305a763ad4767ad62baa9ad8f8fe8',NULL);
CREATE TABLE impact_campaigns (
	campaign_id VARCHAR(200) NOT NULL, 
	source TEXT, 
	starts_at TEXT, 
	ends_at TEXT, 
	as_of TEXT, 
	status VARCHAR(20) NOT NULL, 
	message TEXT, 
	attempted_at TEXT NOT NULL, 
	alerted JSON NOT NULL, 
	awaits_screening BOOLEAN NOT NULL, 
	state VARCHAR(20) NOT NULL, 
	stale_after TEXT NOT NULL, 
	unchanged_since TEXT, 
	settled_hash VARCHAR(64), 
	job_id BIGINT, 
	PRIMARY KEY (campaign_id)
);
INSERT INTO "impact_campaigns" VALUES('typo','sales','2026-03-02',NULL,NULL,'invalid_data','treated: the source ''sales'' has no series ''nowhere'' in the campaign''s window. Choose from: boston, c0, c1, c2, c3, t0, t1, t2, t3, zürich.','2026-12-22 03:51:37','{"trouble": {"id": "72c81e96f20998df", "causes": ["series"]}}',0,'active','2026-12-23 15:51:27',NULL,NULL,NULL);
INSERT INTO "impact_campaigns" VALUES('tv','sales','2026-03-02','2026-03-08','2026-03-08','ok',NULL,'2026-12-22 03:51:37','{"lift": {"id": "8c6b50f9025b3621", "shown": "2026-03-08"}, "final": {"id": "cce16923a0f2b4d2", "verdict": "lift", "end": "2026-03-08"}}',0,'active','2026-12-23 15:51:37','2026-03-10 23:59:59',NULL,5);
INSERT INTO "impact_campaigns" VALUES('price rise, Zürich','sales','2026-03-02',NULL,'2026-03-12','ok',NULL,'2026-12-22 03:51:38','{"drop": {"id": "bbbf3b0a08dc52aa", "shown": "2026-03-10"}}',0,'active','2026-12-23 15:51:38',NULL,NULL,6);
INSERT INTO "impact_campaigns" VALUES('radio','sales','2026-03-02','2026-03-29','2026-03-12','ok',NULL,'2026-12-22 03:51:38','{"lift": {"id": "254ebca88dd9b01a", "shown": "2026-03-10"}}',0,'active','2026-12-23 15:51:38',NULL,NULL,7);
CREATE TABLE impact_checks (
	campaign_id VARCHAR(200) NOT NULL, 
	as_of TEXT NOT NULL, 
	ordinal INTEGER NOT NULL, 
	check_name VARCHAR(100) NOT NULL, 
	severity VARCHAR(20) NOT NULL, 
	passed BOOLEAN NOT NULL, 
	message TEXT NOT NULL, 
	PRIMARY KEY (campaign_id, as_of, ordinal)
);
INSERT INTO "impact_checks" VALUES('price rise, Zürich','2026-03-10',1,'types','error',1,'Every value is a number.');
INSERT INTO "impact_checks" VALUES('price rise, Zürich','2026-03-10',2,'finite_values','error',1,'Every value is finite.');
INSERT INTO "impact_checks" VALUES('price rise, Zürich','2026-03-10',3,'finite_costs','error',1,'Every cost is finite.');
INSERT INTO "impact_checks" VALUES('price rise, Zürich','2026-03-10',4,'unique_times','error',1,'No series has a period twice.');
INSERT INTO "impact_checks" VALUES('price rise, Zürich','2026-03-10',5,'history','error',1,'There is enough history.');
INSERT INTO "impact_checks" VALUES('price rise, Zürich','2026-03-10',6,'freshness','error',1,'The data are recent enough.');
INSERT INTO "impact_checks" VALUES('price rise, Zürich','2026-03-10',7,'gaps','error',1,'Enough periods have a value.');
INSERT INTO "impact_checks" VALUES('price rise, Zürich','2026-03-10',8,'variation','error',1,'The response varies before the start.');
INSERT INTO "impact_checks" VALUES('price rise, Zürich','2026-03-10',9,'complete_load','warning',1,'The newest period looks complete.');
INSERT INTO "impact_checks" VALUES('price rise, Zürich','2026-03-10',10,'up_to_date','warning',1,'The data reach the period that is due.');
INSERT INTO "impact_checks" VALUES('price rise, Zürich','2026-03-10',11,'response_gaps','warning',1,'The response has no gaps.');
INSERT INTO "impact_checks" VALUES('price rise, Zürich','2026-03-10',12,'control_gaps','warning',1,'The controls have no gaps.');
INSERT INTO "impact_checks" VALUES('price rise, Zürich','2026-03-10',13,'untreated_controls','warning',1,'No other campaign treats a control.');
INSERT INTO "impact_checks" VALUES('price rise, Zürich','2026-03-10',14,'live_feed','warning',1,'The response has not fallen to zero.');
INSERT INTO "impact_checks" VALUES('radio','2026-03-10',1,'types','error',1,'Every value is a number.');
INSERT INTO "impact_checks" VALUES('radio','2026-03-10',2,'finite_values','error',1,'Every value is finite.');
INSERT INTO "impact_checks" VALUES('radio','2026-03-10',3,'finite_costs','error',1,'Every cost is finite.');
INSERT INTO "impact_checks" VALUES('radio','2026-03-10',4,'unique_times','error',1,'No series has a period twice.');
INSERT INTO "impact_checks" VALUES('radio','2026-03-10',5,'history','error',1,'There is enough history.');
INSERT INTO "impact_checks" VALUES('radio','2026-03-10',6,'freshness','error',1,'The data are recent enough.');
INSERT INTO "impact_checks" VALUES('radio','2026-03-10',7,'gaps','error',1,'Enough periods have a value.');
INSERT INTO "impact_checks" VALUES('radio','2026-03-10',8,'variation','error',1,'The response varies before the start.');
INSERT INTO "impact_checks" VALUES('radio','2026-03-10',9,'complete_load','warning',1,'The newest period looks complete.');
INSERT INTO "impact_checks" VALUES('radio','2026-03-10',10,'up_to_date','warning',1,'The data reach the period that is due.');
INSERT INTO "impact_checks" VALUES('radio','2026-03-10',11,'response_gaps','warning',1,'The response has no gaps.');
INSERT INTO "impact_checks" VALUES('radio','2026-03-10',12,'control_gaps','warning',1,'The controls have no gaps.');
INSERT INTO "impact_checks" VALUES('radio','2026-03-10',13,'untreated_controls','warning',1,'No other campaign treats a control.');
INSERT INTO "impact_checks" VALUES('radio','2026-03-10',14,'live_feed','warning',1,'The response has not fallen to zero.');
INSERT INTO "impact_checks" VALUES('tv','2026-03-08',1,'types','error',1,'Every value is a number.');
INSERT INTO "impact_checks" VALUES('tv','2026-03-08',2,'finite_values','error',1,'Every value is finite.');
INSERT INTO "impact_checks" VALUES('tv','2026-03-08',3,'finite_costs','error',1,'Every cost is finite.');
INSERT INTO "impact_checks" VALUES('tv','2026-03-08',4,'unique_times','error',1,'No series has a period twice.');
INSERT INTO "impact_checks" VALUES('tv','2026-03-08',5,'history','error',1,'There is enough history.');
INSERT INTO "impact_checks" VALUES('tv','2026-03-08',6,'freshness','error',1,'The data are recent enough.');
INSERT INTO "impact_checks" VALUES('tv','2026-03-08',7,'gaps','error',1,'Enough periods have a value.');
INSERT INTO "impact_checks" VALUES('tv','2026-03-08',8,'variation','error',1,'The response varies before the start.');
INSERT INTO "impact_checks" VALUES('tv','2026-03-08',9,'complete_load','warning',1,'The newest period looks complete.');
INSERT INTO "impact_checks" VALUES('tv','2026-03-08',10,'up_to_date','warning',1,'The data reach the period that is due.');
INSERT INTO "impact_checks" VALUES('tv','2026-03-08',11,'response_gaps','warning',1,'The response has no gaps.');
INSERT INTO "impact_checks" VALUES('tv','2026-03-08',12,'control_gaps','warning',1,'The controls have no gaps.');
INSERT INTO "impact_checks" VALUES('tv','2026-03-08',13,'untreated_controls','warning',1,'No other campaign treats a control.');
INSERT INTO "impact_checks" VALUES('tv','2026-03-08',14,'live_feed','warning',1,'The response has not fallen to zero.');
INSERT INTO "impact_checks" VALUES('price rise, Zürich','2026-03-12',1,'types','error',1,'Every value is a number.');
INSERT INTO "impact_checks" VALUES('price rise, Zürich','2026-03-12',2,'finite_values','error',1,'Every value is finite.');
INSERT INTO "impact_checks" VALUES('price rise, Zürich','2026-03-12',3,'finite_costs','error',1,'Every cost is finite.');
INSERT INTO "impact_checks" VALUES('price rise, Zürich','2026-03-12',4,'unique_times','error',1,'No series has a period twice.');
INSERT INTO "impact_checks" VALUES('price rise, Zürich','2026-03-12',5,'history','error',1,'There is enough history.');
INSERT INTO "impact_checks" VALUES('price rise, Zürich','2026-03-12',6,'freshness','error',1,'The data are recent enough.');
INSERT INTO "impact_checks" VALUES('price rise, Zürich','2026-03-12',7,'gaps','error',1,'Enough periods have a value.');
INSERT INTO "impact_checks" VALUES('price rise, Zürich','2026-03-12',8,'variation','error',1,'The response varies before the start.');
INSERT INTO "impact_checks" VALUES('price rise, Zürich','2026-03-12',9,'complete_load','warning',1,'The newest period looks complete.');
INSERT INTO "impact_checks" VALUES('price rise, Zürich','2026-03-12',10,'up_to_date','warning',1,'The data reach the period that is due.');
INSERT INTO "impact_checks" VALUES('price rise, Zürich','2026-03-12',11,'response_gaps','warning',1,'The response has no gaps.');
INSERT INTO "impact_checks" VALUES('price rise, Zürich','2026-03-12',12,'control_gaps','warning',1,'The controls have no gaps.');
INSERT INTO "impact_checks" VALUES('price rise, Zürich','2026-03-12',13,'untreated_controls','warning',1,'No other campaign treats a control.');
INSERT INTO "impact_checks" VALUES('price rise, Zürich','2026-03-12',14,'live_feed','warning',1,'The response has not fallen to zero.');
INSERT INTO "impact_checks" VALUES('radio','2026-03-12',1,'types','error',1,'Every value is a number.');
INSERT INTO "impact_checks" VALUES('radio','2026-03-12',2,'finite_values','error',1,'Every value is finite.');
INSERT INTO "impact_checks" VALUES('radio','2026-03-12',3,'finite_costs','error',1,'Every cost is finite.');
INSERT INTO "impact_checks" VALUES('radio','2026-03-12',4,'unique_times','error',1,'No series has a period twice.');
INSERT INTO "impact_checks" VALUES('radio','2026-03-12',5,'history','error',1,'There is enough history.');
INSERT INTO "impact_checks" VALUES('radio','2026-03-12',6,'freshness','error',1,'The data are recent enough.');
INSERT INTO "impact_checks" VALUES('radio','2026-03-12',7,'gaps','error',1,'Enough periods have a value.');
INSERT INTO "impact_checks" VALUES('radio','2026-03-12',8,'variation','error',1,'The response varies before the start.');
INSERT INTO "impact_checks" VALUES('radio','2026-03-12',9,'complete_load','warning',1,'The newest period looks complete.');
INSERT INTO "impact_checks" VALUES('radio','2026-03-12',10,'up_to_date','warning',1,'The data reach the period that is due.');
INSERT INTO "impact_checks" VALUES('radio','2026-03-12',11,'response_gaps','warning',1,'The response has no gaps.');
INSERT INTO "impact_checks" VALUES('radio','2026-03-12',12,'control_gaps','warning',1,'The controls have no gaps.');
INSERT INTO "impact_checks" VALUES('radio','2026-03-12',13,'untreated_controls','warning',1,'No other campaign treats a control.');
INSERT INTO "impact_checks" VALUES('radio','2026-03-12',14,'live_feed','warning',1,'The response has not fallen to zero.');
CREATE TABLE impact_controls (
	campaign_id VARCHAR(200) NOT NULL, 
	control TEXT NOT NULL, 
	inclusion_probability DOUBLE, 
	coefficient DOUBLE, 
	coefficient_lower DOUBLE, 
	coefficient_upper DOUBLE, 
	PRIMARY KEY (campaign_id, control)
);
INSERT INTO "impact_controls" VALUES('tv','c0',1.0,1.56706359472520984077e-01,3.41879261328054172633e-03,3.03270150426641571517e-01);
INSERT INTO "impact_controls" VALUES('tv','c1',1.0,2.34532843757516068494e-01,9.41992527777719135251e-02,5.0437356572821678835e-01);
INSERT INTO "impact_controls" VALUES('tv','c2',1.0,1.67077239109309549913e-01,-1.07493628987076830783e-01,3.09292248574274564187e-01);
INSERT INTO "impact_controls" VALUES('tv','c3',1.0,1.85588977020986534149e-01,1.86176909483169315991e-03,3.49747569234291511008e-01);
INSERT INTO "impact_controls" VALUES('price rise, Zürich','c0',1.0,1.90010869111845254186e-01,4.14354045579083257733e-02,3.88348709660265578591e-01);
INSERT INTO "impact_controls" VALUES('price rise, Zürich','c1',1.0,2.06088449318980404534e-01,5.76901419047309363397e-02,3.89212078924716264882e-01);
INSERT INTO "impact_controls" VALUES('price rise, Zürich','c2',1.0,2.14578033097931719641e-01,8.55680960332284683278e-03,0.385767804823114);
INSERT INTO "impact_controls" VALUES('price rise, Zürich','c3',1.0,1.71689024068445439397e-01,-3.58654911482358881857e-02,3.18389203173734758323e-01);
CREATE TABLE impact_estimates (
	campaign_id VARCHAR(200) NOT NULL, 
	as_of TEXT NOT NULL, 
	verdict VARCHAR(20) NOT NULL, 
	own_verdict VARCHAR(20) NOT NULL, 
	held_back TEXT, 
	periods INTEGER NOT NULL, 
	finished BOOLEAN NOT NULL, 
	metric VARCHAR(20) NOT NULL, 
	alpha DOUBLE, 
	observed DOUBLE, 
	cost DOUBLE, 
	p_value DOUBLE, 
	monitoring_p_value DOUBLE, 
	counterfactual DOUBLE, 
	counterfactual_lower DOUBLE, 
	counterfactual_upper DOUBLE, 
	cumulative_effect DOUBLE, 
	cumulative_effect_lower DOUBLE, 
	cumulative_effect_upper DOUBLE, 
	average_effect DOUBLE, 
	average_effect_lower DOUBLE, 
	average_effect_upper DOUBLE, 
	relative_effect DOUBLE, 
	relative_effect_lower DOUBLE, 
	relative_effect_upper DOUBLE, 
	roas DOUBLE, 
	roas_lower DOUBLE, 
	roas_upper DOUBLE, 
	relative_effect_reason TEXT, 
	signal INTEGER NOT NULL, 
	first_signal INTEGER NOT NULL, 
	first_signal_time TEXT, 
	grade VARCHAR(20), 
	method VARCHAR(20) NOT NULL, 
	model TEXT, 
	r_squared DOUBLE, 
	backtest_error DOUBLE, 
	backtest_coverage DOUBLE, 
	widening DOUBLE, 
	r_hat DOUBLE, 
	effective_draws DOUBLE, 
	converged BOOLEAN, 
	settings JSON NOT NULL, 
	input_hash VARCHAR(64), 
	settings_hash VARCHAR(64), 
	seed BIGINT, 
	version VARCHAR(50), 
	PRIMARY KEY (campaign_id, as_of)
);
INSERT INTO "impact_estimates" VALUES('tv','2026-03-08','lift','lift',NULL,7,1,'flow',0.05,9.1667000000000007278e+02,70.0,4.98753117206982531095e-03,5.72432591776177516259e-08,6.99962699845311249208e+02,6.92894541227834793051e+02,7.07436998006281669414e+02,2.16707300154688823571e+02,2.09233001993718403365e+02,2.23775458772165279706e+02,3.09581857363841166379e+01,2.98904288562454851785e+01,3.19679226817378960836e+01,0.309598354601724,2.9576202910419535641e-01,3.22957456665233566539e-01,3.09581857363841184138e+00,2.9890428856245487843e+00,3.19679226817378969727e+00,NULL,1,1,'2026-03-02','good','bsts','auto: local level; AR(1) errors; 4 controls, pooled; season of 7; on square roots; outliers discounted',9.70006425274008377002e-01,2.885063466924250343e-03,1.0,1.0,1.0191192747964143983e+00,1.37328778058480935439e+02,1,'{"source": "sales", "treated": ["boston"], "start": "2026-03-02", "end": "2026-03-08", "draws": 400, "id": "tv"}','18f7cc77a707dace17f2002b002eb2c654d4e3195cb8a4c83bf32ef0ca330962','392be96a7353c6f936f7e6f06cc6a6a2c39a948d37fc845b05de69dfe383167d',0,'0.1.0');
INSERT INTO "impact_estimates" VALUES('price rise, Zürich','2026-03-10','drop','drop',NULL,9,0,'flow',0.05,699.46,0.0,4.98753117206982531095e-03,3.84340945381774742248e-06,1.00248034134222655216e+03,9.92441640189350323449e+02,1.01343981306213265719e+03,-3.03020341342226515743e+02,-3.13979813062132620863e+02,-2.92981640189350287066e+02,-3.36689268158029477709e+01,-3.48866458957925118511e+01,-3.255351557659447792e+01,-3.02270607058998219685e-01,-3.09815944681939292593e-01,-2.95212966007201815799e-01,NULL,NULL,NULL,NULL,-1,-1,'2026-03-02','fair','bsts','auto: local level; AR(1) errors; 4 controls, pooled; season of 7; on square roots; outliers discounted',9.70546643103457284951e-01,NULL,NULL,1.0,1.02028165402771975323e+00,1.86797506782736547851e+02,1,'{"source": "sales", "treated": ["z\u00fcrich"], "start": "2026-03-02", "draws": 400, "id": "price rise, Z\u00fcrich"}','50e40dfa444b40d2cb90a84f455627f82beab1e507b4ef68013b2f790122e193','26b255a134ab31fc4bb630e1e1516f8db91660ba88598e859cddd0225ae859e1',0,'0.1.0');
INSERT INTO "impact_estimates" VALUES('radio','2026-03-10','lift','lift',NULL,9,0,'flow',0.05,6400.44,360.0,4.98753117206982531095e-03,1.70752493236392410944e-08,4.91245387349755947056e+03,4884.74337532103,4.94447325623053166076e+03,1.48798612650244012909e+03,1.45596674376946793932e+03,1.51569662467896978342e+03,1.65331791833604455632e+02,161.774082641052,1.68410736075441093365e+02,3.02900783360033232227e-01,2.94463468264249073058e-01,0.310291965865936,4.13329479584011139081e+00,4.0443520660263,4.21026840188602680115e+00,NULL,1,1,'2026-03-02','fair','transfer','Causal Transfer on 4 treated and 4 untreated series',9.92293827435611897058e-01,NULL,NULL,1.0,1.04841102735843372251e+00,1.98301512617390415012e+02,1,'{"source": "sales", "treated": {"where": {"arm": ["test"]}}, "start": "2026-03-02", "end": "2026-03-29", "draws": 400, "id": "radio", "method": "transfer", "transfer": {"group": "area", "horizon": 5}}','e8cd2532504f1c331f6ed30a256e20c3ad8bc4c3cea05aeeed5d6e91adadbae9','62c36b1b2d17872220d955cf8cdbd2b5eda2275df32551150194a0d1a01b1fbf',0,'0.1.0');
INSERT INTO "impact_estimates" VALUES('price rise, Zürich','2026-03-12','drop','drop',NULL,11,0,'flow',0.05,860.95,0.0,4.98753117206982531095e-03,2.6867499605965881825e-06,1.23385314867344709458e+03,1.22186450162752680622e+03,1.24634131225152304978e+03,-3.72903148673447049077e+02,-385.391312251523,-3.60914501627526760783e+02,-3.39002862430406395324e+01,-3.50355738410475439073e+01,-3.2810409238866071746e+01,-3.02226524343165547925e-01,-3.09218115826804473833e-01,-2.95380135151473544041e-01,NULL,NULL,NULL,NULL,-1,-1,'2026-03-02','fair','bsts','auto: local level; AR(1) errors; 4 controls, pooled; season of 7; on square roots; outliers discounted',9.70546643103457284951e-01,NULL,NULL,1.0,1.02028165402771975323e+00,1.86797506782736547851e+02,1,'{"source": "sales", "treated": ["z\u00fcrich"], "start": "2026-03-02", "draws": 400, "id": "price rise, Z\u00fcrich"}','276d06d922115ac2ef0efc15608a3f50bc830e90df0b5eb601d1257aff11ba92','26b255a134ab31fc4bb630e1e1516f8db91660ba88598e859cddd0225ae859e1',0,'0.1.0');
INSERT INTO "impact_estimates" VALUES('radio','2026-03-12','lift','lift',NULL,11,0,'flow',0.05,7877.17,440.0,4.98753117206982531095e-03,6.40509340286079515694e-09,6.04802289015787482642e+03,6.02030258342506658644e+03,6.08016318909611254645e+03,1.82914710984212524639e+03,1.79700681090388752637e+03,1.85686741657493348612e+03,1.66286100894738666511e+02,1.6336425553671705302e+02,1.68806128779539420746e+02,3.02437200232616554274e-01,0.295552398022237,3.08434234134212781341e-01,4.15715252236846666278e+00,4.0841063884179265031e+00,4.22015321948848498578e+00,NULL,1,1,'2026-03-02','fair','transfer','Causal Transfer on 4 treated and 4 untreated series',9.92293827435611897058e-01,NULL,NULL,1.0,1.03076629752406701001e+00,2.1825213372686641832e+02,1,'{"source": "sales", "treated": {"where": {"arm": ["test"]}}, "start": "2026-03-02", "end": "2026-03-29", "draws": 400, "id": "radio", "method": "transfer", "transfer": {"group": "area", "horizon": 5}}','e783af026b20e82bd46bc62cb9d747304d52eabff17ceec3fb198384d6d72fd0','62c36b1b2d17872220d955cf8cdbd2b5eda2275df32551150194a0d1a01b1fbf',0,'0.1.0');
CREATE TABLE impact_evidence (
	campaign_id VARCHAR(200) NOT NULL, 
	as_of TEXT NOT NULL, 
	ordinal INTEGER NOT NULL, 
	check_name VARCHAR(100) NOT NULL, 
	status VARCHAR(20) NOT NULL, 
	value DOUBLE, 
	series TEXT, 
	message TEXT NOT NULL, 
	PRIMARY KEY (campaign_id, as_of, ordinal)
);
INSERT INTO "impact_evidence" VALUES('tv','2026-03-08',1,'backtest','passed',2.885063466924250343e-03,NULL,'In 8 of 8 backtests of 7 periods the interval held the true total, and the total was typically off by 0.3%.');
INSERT INTO "impact_evidence" VALUES('tv','2026-03-08',2,'placebo_in_time','passed',0.0,NULL,'0 of 8 pretend campaigns before the start showed an effect that was not there.');
INSERT INTO "impact_evidence" VALUES('tv','2026-03-08',3,'autocorrelation','passed',-2.67289444763882499955e-01,NULL,'Prediction errors show no clear pattern.');
INSERT INTO "impact_evidence" VALUES('tv','2026-03-08',4,'reliance','passed',3.11183732731810713811e-01,NULL,'The estimate does not rest on a single control.');
INSERT INTO "impact_evidence" VALUES('tv','2026-03-08',5,'affected_control','passed',NULL,NULL,'No control jumped when the campaign started.');
INSERT INTO "impact_evidence" VALUES('tv','2026-03-08',6,'placebo_on_controls','passed',0.0,NULL,'Analysed as if they had had the campaign, 0 of 4 controls show an effect.');
INSERT INTO "impact_evidence" VALUES('tv','2026-03-08',7,'convergence','passed',1.0191192747964143983e+00,NULL,'The chains agree (R-hat 1.02, 137 effective draws).');
INSERT INTO "impact_evidence" VALUES('price rise, Zürich','2026-03-10',1,'backtest','note',1.83531161317808193776e-03,NULL,'In 4 of 4 backtests of 14 periods the interval held the true total, and the total was typically off by 0.2%. The history allows none longer, so they say nothing of the campaign''s full 28 periods.');
INSERT INTO "impact_evidence" VALUES('price rise, Zürich','2026-03-10',2,'placebo_in_time','passed',0.0,NULL,'0 of 4 pretend campaigns before the start showed an effect that was not there.');
INSERT INTO "impact_evidence" VALUES('price rise, Zürich','2026-03-10',3,'autocorrelation','warning',-4.77625261254394140042e-01,NULL,'Prediction errors 3 periods apart are correlated (-0.48), so the model misses a pattern. Try a season, an AR term or more controls.');
INSERT INTO "impact_evidence" VALUES('price rise, Zürich','2026-03-10',4,'reliance','passed',2.77385621031498386113e-01,NULL,'The estimate does not rest on a single control.');
INSERT INTO "impact_evidence" VALUES('price rise, Zürich','2026-03-10',5,'affected_control','passed',NULL,NULL,'No control jumped when the campaign started.');
INSERT INTO "impact_evidence" VALUES('price rise, Zürich','2026-03-10',6,'placebo_on_controls','passed',0.0,NULL,'Analysed as if they had had the campaign, 0 of 4 controls show an effect.');
INSERT INTO "impact_evidence" VALUES('price rise, Zürich','2026-03-10',7,'convergence','passed',1.02028165402771975323e+00,NULL,'The chains agree (R-hat 1.02, 187 effective draws).');
INSERT INTO "impact_evidence" VALUES('radio','2026-03-10',1,'backtest','note',NULL,NULL,'The history is too short for a backtest of 28 periods.');
INSERT INTO "impact_evidence" VALUES('radio','2026-03-10',2,'overlap','passed',0.5,NULL,'Nothing shows that treated and untreated units fail to overlap.');
INSERT INTO "impact_evidence" VALUES('radio','2026-03-10',3,'panel_convergence','passed',1.04841102735843372251e+00,NULL,'The chains of the panel''s parameters agree (R-hat 1.05, 198 effective draws).');
INSERT INTO "impact_evidence" VALUES('price rise, Zürich','2026-03-12',1,'backtest','note',1.83531161317808193776e-03,NULL,'In 4 of 4 backtests of 14 periods the interval held the true total, and the total was typically off by 0.2%. The history allows none longer, so they say nothing of the campaign''s full 28 periods.');
INSERT INTO "impact_evidence" VALUES('price rise, Zürich','2026-03-12',2,'placebo_in_time','passed',0.0,NULL,'0 of 4 pretend campaigns before the start showed an effect that was not there.');
INSERT INTO "impact_evidence" VALUES('price rise, Zürich','2026-03-12',3,'autocorrelation','warning',-4.77625261254394140042e-01,NULL,'Prediction errors 3 periods apart are correlated (-0.48), so the model misses a pattern. Try a season, an AR term or more controls.');
INSERT INTO "impact_evidence" VALUES('price rise, Zürich','2026-03-12',4,'reliance','passed',2.77385621031498386113e-01,NULL,'The estimate does not rest on a single control.');
INSERT INTO "impact_evidence" VALUES('price rise, Zürich','2026-03-12',5,'affected_control','passed',NULL,NULL,'No control jumped when the campaign started.');
INSERT INTO "impact_evidence" VALUES('price rise, Zürich','2026-03-12',6,'placebo_on_controls','passed',0.0,NULL,'Analysed as if they had had the campaign, 0 of 4 controls show an effect.');
INSERT INTO "impact_evidence" VALUES('price rise, Zürich','2026-03-12',7,'convergence','passed',1.02028165402771975323e+00,NULL,'The chains agree (R-hat 1.02, 187 effective draws).');
INSERT INTO "impact_evidence" VALUES('radio','2026-03-12',1,'backtest','note',NULL,NULL,'The history is too short for a backtest of 28 periods.');
INSERT INTO "impact_evidence" VALUES('radio','2026-03-12',2,'overlap','passed',0.5,NULL,'Nothing shows that treated and untreated units fail to overlap.');
INSERT INTO "impact_evidence" VALUES('radio','2026-03-12',3,'panel_convergence','passed',1.03076629752406701001e+00,NULL,'The chains of the panel''s parameters agree (R-hat 1.03, 218 effective draws).');
CREATE TABLE impact_forecasts (
	campaign_id VARCHAR(200) NOT NULL, 
	time TEXT NOT NULL, 
	after_end BOOLEAN NOT NULL, 
	effect DOUBLE, 
	effect_lower DOUBLE, 
	effect_upper DOUBLE, 
	cumulative_effect DOUBLE, 
	cumulative_effect_lower DOUBLE, 
	cumulative_effect_upper DOUBLE, 
	PRIMARY KEY (campaign_id, time)
);
INSERT INTO "impact_forecasts" VALUES('radio','2026-03-13',0,1.58322907026962241159e+02,1.4423078077361822125e+02,1.72448761964941354564e+02,1.98747001686908720324e+03,1.95213966052596470035e+03,2.02105105837397150034e+03);
INSERT INTO "impact_forecasts" VALUES('radio','2026-03-14',0,1.53562846683859874014e+02,1.33861868024916390144e+02,1.69680575774885284085e+02,2.14103286355294676461e+03,2.09483100125483406362e+03,2.18249043364487124566e+03);
INSERT INTO "impact_forecasts" VALUES('radio','2026-03-15',0,1.52339170457435017173e+02,1.27747367138750931301e+02,1.72191236473641964724e+02,2.29337203401038186708e+03,2.22916788675464385967e+03,2348.35395272674);
INSERT INTO "impact_forecasts" VALUES('radio','2026-03-16',0,1.65165815146360330347e+02,1.37761042729394887372e+02,1.9303975627957376559e+02,2.45853784915674259542e+03,2.37234172990417846449e+03,2.53641234733861028875e+03);
INSERT INTO "impact_forecasts" VALUES('radio','2026-03-17',0,1.68476163786496698545e+02,1.33373777048837695248e+02,2.02456959468767507806e+02,2.62701401294323886757e+03,2.51033304546670296979e+03,2.74061293928055101781e+03);
CREATE TABLE impact_groups (
	campaign_id VARCHAR(200) NOT NULL, 
	group_name TEXT NOT NULL, 
	units INTEGER NOT NULL, 
	treated_units INTEGER NOT NULL, 
	cumulative_effect DOUBLE, 
	cumulative_effect_lower DOUBLE, 
	cumulative_effect_upper DOUBLE, 
	expected_effect DOUBLE, 
	expected_effect_lower DOUBLE, 
	expected_effect_upper DOUBLE, 
	relative_effect DOUBLE, 
	relative_effect_lower DOUBLE, 
	relative_effect_upper DOUBLE, 
	difference DOUBLE, 
	difference_lower DOUBLE, 
	difference_upper DOUBLE, 
	PRIMARY KEY (campaign_id, group_name)
);
INSERT INTO "impact_groups" VALUES('radio','city',4,2,8.74134342223665726165e+02,8.52549157130857111069e+02,8.92751093511727617652e+02,4.5729718405817429529e+01,4.49104582874779509902e+01,4.65975673770988336758e+01,2.99180724556721677753e-01,2.93820821973677315241e-01,3.04858513379509310503e-01,-4.24362991193145445978e-03,-9.39479304841678297677e-03,-1.53468676368784251451e-05);
INSERT INTO "impact_groups" VALUES('radio','rural',4,2,9.55012767618458497092e+02,9.38114621277534638504e+02,9.69587050225053530966e+02,4.94795279986754366063e+01,4.8699619404932178667e+01,50.3102318937737,3.03424354468653068028e-01,2.98641704528915641336e-01,3.08518497507599132045e-01,4.24362991193145445978e-03,1.53468676368784251451e-05,9.39479304841678297677e-03);
CREATE TABLE impact_history (
	campaign_id VARCHAR(200) NOT NULL, 
	time TEXT NOT NULL, 
	observed DOUBLE, 
	fitted DOUBLE, 
	fitted_lower DOUBLE, 
	fitted_upper DOUBLE, 
	PRIMARY KEY (campaign_id, time)
);
INSERT INTO "impact_history" VALUES('tv','2026-01-19',105.34,NULL,NULL,NULL);
INSERT INTO "impact_history" VALUES('tv','2026-01-20',98.82,9.85944030455855653389e+01,95.2799523074719,1.01965521342843089768e+02);
INSERT INTO "impact_history" VALUES('tv','2026-01-21',106.56,1.08450850378847448492e+02,1.05423455394478011721e+02,1.11521100345238295399e+02);
INSERT INTO "impact_history" VALUES('tv','2026-01-22',102.46,1.00203698685215485402e+02,9.74530224249107277466e+01,1.02992656397392494231e+02);
INSERT INTO "impact_history" VALUES('tv','2026-01-23',95.66,95.1083386856049,9.2508952424793449154e+01,9.77437404606166921911e+01);
INSERT INTO "impact_history" VALUES('tv','2026-01-24',89.91,91.5529828080676,8.90507451547080819409e+01,9.40898902539233716879e+01);
INSERT INTO "impact_history" VALUES('tv','2026-01-25',87.75,8.75364490167642088618e+01,8.51214032239459896835e+01,8.99852768323052742971e+01);
INSERT INTO "impact_history" VALUES('tv','2026-01-26',98.34,9.8959266711998424169e+01,9.6554545814019846258e+01,1.01393565578083212131e+02);
INSERT INTO "impact_history" VALUES('tv','2026-01-27',104.42,1.03181379760089853903e+02,1.00733873687762766737e+02,1.05658263241074834581e+02);
INSERT INTO "impact_history" VALUES('tv','2026-01-28',115.73,1.166915604788487002e+02,1.14095607679810100881e+02,1.19316714139274779424e+02);
INSERT INTO "impact_history" VALUES('tv','2026-01-29',103.23,1.04260052606932589473e+02,1.01813382919642478438e+02,1.06735772149760506973e+02);
INSERT INTO "impact_history" VALUES('tv','2026-01-30',96.18,9.52927463694498300128e+01,9.29594774774506333887e+01,9.76549357847251400278e+01);
INSERT INTO "impact_history" VALUES('tv','2026-01-31',92.51,90.4767442652009,8.8207932436824791015e+01,9.27743650250211118225e+01);
INSERT INTO "impact_history" VALUES('tv','2026-02-01',89.58,9.12632832419207602487e+01,88.9884182180883,9.35668593232131229342e+01);
INSERT INTO "impact_history" VALUES('tv','2026-02-02',96.34,9.59747096821449190411e+01,9.36846690942749233971e+01,9.8292402353910588884e+01);
INSERT INTO "impact_history" VALUES('tv','2026-02-03',105.41,1.04959044172944231836e+02,1.02564994220008827592e+02,1.07380713412434459998e+02);
INSERT INTO "impact_history" VALUES('tv','2026-02-04',108.64,1.08357017374972201654e+02,1.05925796931027335287e+02,1.10815822966616849497e+02);
INSERT INTO "impact_history" VALUES('tv','2026-02-05',104.35,1.02850818416784704821e+02,1.00483939167324564322e+02,1.05245249803558493795e+02);
INSERT INTO "impact_history" VALUES('tv','2026-02-06',98.21,99.7117809107368,9.73828294172093649177e+01,1.02068253219770056717e+02);
INSERT INTO "impact_history" VALUES('tv','2026-02-07',91.96,91.0959851484987,8.88717205541463641828e+01,9.33477410191827487988e+01);
INSERT INTO "impact_history" VALUES('tv','2026-02-08',92.77,9.37423088087692093529e+01,91.4869192198911,9.60251615081259757289e+01);
INSERT INTO "impact_history" VALUES('tv','2026-02-09',106.04,1.04261827086932697735e+02,1.01904158427165143047e+02,1.06646458406140084203e+02);
INSERT INTO "impact_history" VALUES('tv','2026-02-10',107.87,1.0811825016104710073e+02,1.05717557484920149585e+02,1.10545895792360070685e+02);
INSERT INTO "impact_history" VALUES('tv','2026-02-11',105.91,1.05618491347923878717e+02,1.03246336674962805094e+02,1.08017588322839884538e+02);
INSERT INTO "impact_history" VALUES('tv','2026-02-12',101.2,1.02708652957189329414e+02,1.00370056543879144323e+02,1.05074180871710183278e+02);
INSERT INTO "impact_history" VALUES('tv','2026-02-13',99.83,9.78911438716526731678e+01,9.56088246436984121566e+01,1.00200383839076877733e+02);
INSERT INTO "impact_history" VALUES('tv','2026-02-14',98.76,9.80036672927065666272e+01,9.57204785241749220824e+01,1.00313766139839145809e+02);
INSERT INTO "impact_history" VALUES('tv','2026-02-15',93.69,9.28766641093198188662e+01,9.06547970812544576767e+01,95.1254304708941);
INSERT INTO "impact_history" VALUES('tv','2026-02-16',100.41,1.00146829795447047219e+02,9.78516401031277354132e+01,1.0246862612116440516e+02);
INSERT INTO "impact_history" VALUES('tv','2026-02-17',109.61,1.08909613226131156697e+02,1.06515744776313923123e+02,1.11330083850952760821e+02);
INSERT INTO "impact_history" VALUES('tv','2026-02-18',104.5,1.04575953083810929905e+02,1.02230659817114428729e+02,1.06947844036572107032e+02);
INSERT INTO "impact_history" VALUES('tv','2026-02-19',101.8,1.01922651744167595214e+02,9.96076641186429299033e+01,1.04264232611922437856e+02);
INSERT INTO "impact_history" VALUES('tv','2026-02-20',98.38,9.94117512827431823972e+01,9.7125812234816848445e+01,1.01724279110840186033e+02);
INSERT INTO "impact_history" VALUES('tv','2026-02-21',95.31,9.4270166584946565539e+01,9.20446636100201232011e+01,9.6522253810664125238e+01);
INSERT INTO "impact_history" VALUES('tv','2026-02-22',92.56,9.36498478082649370417e+01,9.14319206188017545838e+01,95.8943544802822);
INSERT INTO "impact_history" VALUES('tv','2026-02-23',101.41,1.01821526236557346578e+02,9.95166389724756186331e+01,1.04152800347668431871e+02);
INSERT INTO "impact_history" VALUES('tv','2026-02-24',97.45,9.74368797407382913888e+01,95.182579838548,99.7175634885013);
INSERT INTO "impact_history" VALUES('tv','2026-02-25',111.09,1.10211092425030983573e+02,1.07812844783785919842e+02,1.12635721416031856282e+02);
INSERT INTO "impact_history" VALUES('tv','2026-02-26',101.17,1.00290987935185199825e+02,9.80039218366029558655e+01,1.0260443315418861232e+02);
INSERT INTO "impact_history" VALUES('tv','2026-02-27',90.27,9.1472090708471966991e+01,8.92885736917479846432e+01,9.36819847055772214616e+01);
INSERT INTO "impact_history" VALUES('tv','2026-02-28',91.3,9.32946831282651629652e+01,9.10894789247787883823e+01,9.55262621539311425084e+01);
INSERT INTO "impact_history" VALUES('tv','2026-03-01',95.84,9.57615114650296703723e+01,9.35272688027678356093e+01,9.80221266050670152463e+01);
INSERT INTO "impact_history" VALUES('price rise, Zürich','2026-01-19',118.23,NULL,NULL,NULL);
INSERT INTO "impact_history" VALUES('price rise, Zürich','2026-01-20',109.94,110.67408708553,1.07156148660204380011e+02,1.14248843600391396084e+02);
INSERT INTO "impact_history" VALUES('price rise, Zürich','2026-01-21',117.92,1.21153283163806221975e+02,1.17940865826447748075e+02,1.24408863794622192243e+02);
INSERT INTO "impact_history" VALUES('price rise, Zürich','2026-01-22',111.6,1.11535742418314839593e+02,1.0861777522467831147e+02,1.14492386743320579962e+02);
INSERT INTO "impact_history" VALUES('price rise, Zürich','2026-01-23',104.08,1.05184382337259137326e+02,1.02433132563157258231e+02,1.07972091981587610116e+02);
INSERT INTO "impact_history" VALUES('price rise, Zürich','2026-01-24',101.24,1.009643012059217142e+02,98.3180609492917,1.03645682034627554916e+02);
INSERT INTO "impact_history" VALUES('price rise, Zürich','2026-01-25',94.17,9.70306308192349575847e+01,94.4690498859401,9.96264780781911838368e+01);
INSERT INTO "impact_history" VALUES('price rise, Zürich','2026-01-26',110.41,1.09161411758707188818e+02,1.06517505304615681897e+02,1.11837729836806843764e+02);
INSERT INTO "impact_history" VALUES('price rise, Zürich','2026-01-27',115.09,1.14042682953508077046e+02,1.11351879464911661442e+02,1.1676561091454956909e+02);
INSERT INTO "impact_history" VALUES('price rise, Zürich','2026-01-28',128.24,1.2899853456514259165e+02,1.26146630282937422863e+02,1.31882317217832792269e+02);
INSERT INTO "impact_history" VALUES('price rise, Zürich','2026-01-29',113.58,1.14866466308676109522e+02,1.12184975048260497491e+02,1.17579627247464330247e+02);
INSERT INTO "impact_history" VALUES('price rise, Zürich','2026-01-30',104.22,1.04931446353751397278e+02,1.02376385609869146263e+02,1.07517999315187751108e+02);
INSERT INTO "impact_history" VALUES('price rise, Zürich','2026-01-31',100.54,1.00112163355087133707e+02,9.76228246755414090767e+01,1.02632842227256944052e+02);
INSERT INTO "impact_history" VALUES('price rise, Zürich','2026-02-01',101.56,1.00183044586888939878e+02,9.76980218963669244658e+01,1.02699275827958814489e+02);
INSERT INTO "impact_history" VALUES('price rise, Zürich','2026-02-02',108.57,1.06373375352432773864e+02,1.03835472753736098635e+02,1.08941919783711583136e+02);
INSERT INTO "impact_history" VALUES('price rise, Zürich','2026-02-03',115.39,115.986746596421,1.1333851750270450509e+02,1.18665558239266701436e+02);
INSERT INTO "impact_history" VALUES('price rise, Zürich','2026-02-04',120.94,1.19871995658718475395e+02,1.17182095973827756548e+02,1.22592419150182735171e+02);
INSERT INTO "impact_history" VALUES('price rise, Zürich','2026-02-05',113.19,1.13464929033468990842e+02,1.1085069497496938595e+02,1.16109631106926642013e+02);
INSERT INTO "impact_history" VALUES('price rise, Zürich','2026-02-06',111.1,1.09707361139878074135e+02,1.07139217911662200323e+02,1.12305920300647329665e+02);
INSERT INTO "impact_history" VALUES('price rise, Zürich','2026-02-07',101.5,1.00794763692977610962e+02,98.3357216994708,1.03284173302281359954e+02);
INSERT INTO "impact_history" VALUES('price rise, Zürich','2026-02-08',104.57,1.03734009569887604125e+02,1.01240988763812779895e+02,1.06257353013628630833e+02);
INSERT INTO "impact_history" VALUES('price rise, Zürich','2026-02-09',114.02,1.15975529470234477006e+02,1.13350165841877853272e+02,1.18630949739309613736e+02);
INSERT INTO "impact_history" VALUES('price rise, Zürich','2026-02-10',118.49,1.19206714613647520192e+02,1.16545733588350373108e+02,1.2189773157541267778e+02);
INSERT INTO "impact_history" VALUES('price rise, Zürich','2026-02-11',116.1,1.16779209807483965735e+02,1.14146559795197163108e+02,1.19441874102340435111e+02);
INSERT INTO "impact_history" VALUES('price rise, Zürich','2026-02-12',114.72,1.12898393616145867215e+02,1.10311035573140586057e+02,1.1551574432817538707e+02);
INSERT INTO "impact_history" VALUES('price rise, Zürich','2026-02-13',108.62,1.08237032853558304171e+02,1.0570485061731515941e+02,1.10799186647250081706e+02);
INSERT INTO "impact_history" VALUES('price rise, Zürich','2026-02-14',107.5,1.08263525964563967819e+02,1.05731890281415218167e+02,1.108251127728915435e+02);
INSERT INTO "impact_history" VALUES('price rise, Zürich','2026-02-15',101.78,1.02673598382955717051e+02,1.00209391181952639721e+02,1.05167736832075732424e+02);
INSERT INTO "impact_history" VALUES('price rise, Zürich','2026-02-16',109.68,1.10399504112998727125e+02,1.07849904145046224354e+02,1.12978889645289868324e+02);
INSERT INTO "impact_history" VALUES('price rise, Zürich','2026-02-17',119.49,1.19840654265996477073e+02,1.17184052140120698482e+02,1.22527032851135089688e+02);
INSERT INTO "impact_history" VALUES('price rise, Zürich','2026-02-18',114.72,1.15448459585922705631e+02,1.12841685098843512945e+02,1.18085000994185747909e+02);
INSERT INTO "impact_history" VALUES('price rise, Zürich','2026-02-19',113.34,1.12271709760193672878e+02,1.09701674955975889244e+02,1.14871501736766461481e+02);
INSERT INTO "impact_history" VALUES('price rise, Zürich','2026-02-20',111.56,1.0939965941111532288e+02,1.06863317200652247146e+02,1.11965748983497434207e+02);
INSERT INTO "impact_history" VALUES('price rise, Zürich','2026-02-21',103.09,1.04009925740630450265e+02,1.0153762708963095918e+02,1.06511961946838525246e+02);
INSERT INTO "impact_history" VALUES('price rise, Zürich','2026-02-22',102.87,1.03435499224943768577e+02,1.00970486991783488402e+02,1.05930239091600228104e+02);
INSERT INTO "impact_history" VALUES('price rise, Zürich','2026-02-23',111.04,1.12353242455066109077e+02,1.09787307307364883973e+02,1.14948817588899729e+02);
INSERT INTO "impact_history" VALUES('price rise, Zürich','2026-02-24',106.21,1.07246715964699731668e+02,1.04740309088149516011e+02,1.09782758121955083653e+02);
INSERT INTO "impact_history" VALUES('price rise, Zürich','2026-02-25',122.47,1.21549877598826356001e+02,1.18880815614019525123e+02,1.24248570207232035046e+02);
INSERT INTO "impact_history" VALUES('price rise, Zürich','2026-02-26',111.5,1.10608760578768269052e+02,1.08063542365747366602e+02,1.13183604652438077667e+02);
INSERT INTO "impact_history" VALUES('price rise, Zürich','2026-02-27',100.68,1.0096722359908642375e+02,9.85363248920816090468e+01,1.03427743272328811487e+02);
INSERT INTO "impact_history" VALUES('price rise, Zürich','2026-02-28',102.67,1.02528006602402101067e+02,1.00078484322288616679e+02,1.05007144807697201823e+02);
INSERT INTO "impact_history" VALUES('price rise, Zürich','2026-03-01',105.55,1.06011243027729562982e+02,1.03520431822178764495e+02,1.08531664838278942399e+02);
INSERT INTO "impact_history" VALUES('radio','2026-01-19',573.19,571.11287591421,5.65058138105219427433e+02,5.77167613723200588525e+02);
INSERT INTO "impact_history" VALUES('radio','2026-01-20',530.21,5.35576791111623606422e+02,529.522053302633,5.4163152892061418699e+02);
INSERT INTO "impact_history" VALUES('radio','2026-01-21',591.23,5.88145218436722643689e+02,5.82090480627732063121e+02,5.94199956245713224213e+02);
INSERT INTO "impact_history" VALUES('radio','2026-01-22',5.50329999999999927226e+02,5.47670038246131184699e+02,5.41615300437140604131e+02,5.53724776055121765223e+02);
INSERT INTO "impact_history" VALUES('radio','2026-01-23',514.55,5.12655404618395209564e+02,5.06600666809404629039e+02,5.18710142427385790132e+02);
INSERT INTO "impact_history" VALUES('radio','2026-01-24',4.94239999999999952235e+02,4.94931526986941094058e+02,4.8887678917795051349e+02,5.00986264795931674582e+02);
INSERT INTO "impact_history" VALUES('radio','2026-01-25',475.18,4.73984663141471344264e+02,4.67929925332480763696e+02,4.80039400950461924832e+02);
INSERT INTO "impact_history" VALUES('radio','2026-01-26',532.26,5.3602289046207533831e+02,5.29968152653084757742e+02,5.42077628271065918835e+02);
INSERT INTO "impact_history" VALUES('radio','2026-01-27',560.03,5.5947039008398621717e+02,5.53415652274995636603e+02,5.65525127892976797738e+02);
INSERT INTO "impact_history" VALUES('radio','2026-01-28',638.67,6.34259456112902853409e+02,6.28204718303912272841e+02,6.40314193921893433977e+02);
INSERT INTO "impact_history" VALUES('radio','2026-01-29',562.33,5.65815858740478688565e+02,5.59761120931488107997e+02,5.71870596549469269133e+02);
INSERT INTO "impact_history" VALUES('radio','2026-01-30',514.47,5.14132029019341644029e+02,5.08077291210351063462e+02,5.20186766828332224597e+02);
INSERT INTO "impact_history" VALUES('radio','2026-01-31',4.932100000000000364e+02,4.91541820907624867238e+02,4.8548708309863428667e+02,4.97596558716615447806e+02);
INSERT INTO "impact_history" VALUES('radio','2026-02-01',4.95710000000000036365e+02,4.91524802105725029839e+02,4.85470064296734449271e+02,4.97579539914715610407e+02);
INSERT INTO "impact_history" VALUES('radio','2026-02-02',524.3,519.19957670998,5.13144838900989384454e+02,5.25254314518970545589e+02);
INSERT INTO "impact_history" VALUES('radio','2026-02-03',5.65910000000000081845e+02,5.67143631391176313624e+02,5.61088893582185733056e+02,5.73198369200166894191e+02);
INSERT INTO "impact_history" VALUES('radio','2026-02-04',5.93599999999999909053e+02,589.057841126697,5.83003103317706404583e+02,5.95112578935687565719e+02);
INSERT INTO "impact_history" VALUES('radio','2026-02-05',557.53,5.58425717370209326881e+02,5.52370979561218746313e+02,5.64480455179199907449e+02);
INSERT INTO "impact_history" VALUES('radio','2026-02-06',534.27,5.37823461229306872162e+02,5.31768723420316291594e+02,5.4387819903829745273e+02);
INSERT INTO "impact_history" VALUES('radio','2026-02-07',496.1,4.92369642699185533279e+02,4.86314904890194952711e+02,4.98424380508176113847e+02);
INSERT INTO "impact_history" VALUES('radio','2026-02-08',508.03,5.07756826030211357199e+02,5.01702088221220776631e+02,5.13811563839201880911e+02);
INSERT INTO "impact_history" VALUES('radio','2026-02-09',564.08,5.65151120878990468558e+02,5.5909638306999988799e+02,571.205858687981);
INSERT INTO "impact_history" VALUES('radio','2026-02-10',5.85390000000000100023e+02,5.83877966994112284748e+02,5.7782322918512170418e+02,5.89932704803102865315e+02);
INSERT INTO "impact_history" VALUES('radio','2026-02-11',572.46,5.74878457927226691045e+02,5.68823720118236110477e+02,5.8093319573621727157e+02);
INSERT INTO "impact_history" VALUES('radio','2026-02-12',558.15,5.56202525496146449757e+02,5.50147787687155869189e+02,562.257263305137);
INSERT INTO "impact_history" VALUES('radio','2026-02-13',528.42,5.29483372570760820949e+02,5.23428634761770240381e+02,5.35538110379751401517e+02);
INSERT INTO "impact_history" VALUES('radio','2026-02-14',528.15,5.30351417479685551372e+02,524.296679670695,5.3640615528867613194e+02);
INSERT INTO "impact_history" VALUES('radio','2026-02-15',502.89,5.02727562952439711819e+02,4.96672825143449131251e+02,5.08782300761430292387e+02);
INSERT INTO "impact_history" VALUES('radio','2026-02-16',534.88,5.40576525561645667046e+02,5.34521787752655086478e+02,5.46631263370636247614e+02);
INSERT INTO "impact_history" VALUES('radio','2026-02-17',5.89069999999999936333e+02,5.88051881542686601285e+02,581.997143733696,5.94106619351677181853e+02);
INSERT INTO "impact_history" VALUES('radio','2026-02-18',565.52,5.69545786453443270147e+02,5.63491048644452689579e+02,5.75600524262433850715e+02);
INSERT INTO "impact_history" VALUES('radio','2026-02-19',554.6,5.51953369343976191869e+02,5.45898631534985611345e+02,5.58008107152966772437e+02);
INSERT INTO "impact_history" VALUES('radio','2026-02-20',539.07,5.34645030019737419043e+02,5.28590292210746838475e+02,540.699767828728);
INSERT INTO "impact_history" VALUES('radio','2026-02-21',506.34,5.09679213509188571134e+02,503.624475700198,5.15733951318179151702e+02);
INSERT INTO "impact_history" VALUES('radio','2026-02-22',5.07460000000000036393e+02,5.06587895217146694888e+02,5.00533157408156114363e+02,5.126426330261372186e+02);
INSERT INTO "impact_history" VALUES('radio','2026-02-23',553.28,5.4888114767068964285e+02,5.42826409861699062282e+02,5.54935885479680223418e+02);
INSERT INTO "impact_history" VALUES('radio','2026-02-24',5.30410000000000081844e+02,5.25672199590568425256e+02,5.19617461781577844688e+02,531.726937399559);
INSERT INTO "impact_history" VALUES('radio','2026-02-25',595.87,5.99980495518138582169e+02,593.925757709148,6.06035233327129162737e+02);
INSERT INTO "impact_history" VALUES('radio','2026-02-26',542.7,5.43749241304670704287e+02,5.37694503495680123719e+02,5.49803979113661284812e+02);
INSERT INTO "impact_history" VALUES('radio','2026-02-27',491.26,4.92557917939925346204e+02,4.86503180130934765636e+02,4.98612655748915926771e+02);
INSERT INTO "impact_history" VALUES('radio','2026-02-28',504.61,5.02390678467621626173e+02,4.96335940658631045606e+02,5.08445416276612206741e+02);
INSERT INTO "impact_history" VALUES('radio','2026-03-01',5.15329999999999927235e+02,5.2095949700443293295e+02,5.14904759195442352382e+02,5.27014234813423513518e+02);
CREATE TABLE impact_jobs (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	run_id VARCHAR(250) NOT NULL, 
	campaign_id VARCHAR(200) NOT NULL, 
	state VARCHAR(20) NOT NULL, 
	history BOOLEAN NOT NULL, 
	requested VARCHAR(32), 
	clock TEXT NOT NULL, 
	planned_at TEXT NOT NULL, 
	settings JSON, 
	as_of TEXT, 
	input_hash VARCHAR(64), 
	checks JSON, 
	attempt_id BIGINT, 
	crash TEXT, 
	starts INTEGER NOT NULL, 
	extract BLOB
);
INSERT INTO "impact_jobs" VALUES(1,'5a8504e8a6044646abf45ca94eb57bed','tv','done',0,'2026-03-10','2026-12-22 03:51:27','2026-12-22 03:51:27','{"source": "sales", "treated": ["boston"], "start": "2026-03-02", "end": "2026-03-08", "draws": 400, "id": "tv"}','2026-03-08','18f7cc77a707dace17f2002b002eb2c654d4e3195cb8a4c83bf32ef0ca330962','null',2,NULL,1,NULL);
INSERT INTO "impact_jobs" VALUES(2,'5a8504e8a6044646abf45ca94eb57bed','price rise, Zürich','done',0,'2026-03-10','2026-12-22 03:51:27','2026-12-22 03:51:27','{"source": "sales", "treated": ["z\u00fcrich"], "start": "2026-03-02", "draws": 400, "id": "price rise, Z\u00fcrich"}','2026-03-10','50e40dfa444b40d2cb90a84f455627f82beab1e507b4ef68013b2f790122e193','null',3,NULL,1,NULL);
INSERT INTO "impact_jobs" VALUES(3,'5a8504e8a6044646abf45ca94eb57bed','radio','done',0,'2026-03-10','2026-12-22 03:51:27','2026-12-22 03:51:27','{"source": "sales", "treated": {"where": {"arm": ["test"]}}, "start": "2026-03-02", "end": "2026-03-29", "draws": 400, "id": "radio", "method": "transfer", "transfer": {"group": "area", "horizon": 5}}','2026-03-10','e8cd2532504f1c331f6ed30a256e20c3ad8bc4c3cea05aeeed5d6e91adadbae9','null',4,NULL,1,NULL);
INSERT INTO "impact_jobs" VALUES(4,'5a8504e8a6044646abf45ca94eb57bed','typo','done',0,'2026-03-10','2026-12-22 03:51:27','2026-12-22 03:51:27','{"source": "sales", "treated": ["nowhere"], "start": "2026-03-02", "draws": 400, "id": "typo"}',NULL,NULL,'null',1,NULL,0,NULL);
INSERT INTO "impact_jobs" VALUES(5,'986305a763ad4767ad62baa9ad8f8fe8','tv','done',0,'2026-03-12','2026-12-22 03:51:37','2026-12-22 03:51:37','{"source": "sales", "treated": ["boston"], "start": "2026-03-02", "end": "2026-03-08", "draws": 400, "id": "tv"}','2026-03-08','18f7cc77a707dace17f2002b002eb2c654d4e3195cb8a4c83bf32ef0ca330962','null',6,NULL,0,NULL);
INSERT INTO "impact_jobs" VALUES(6,'986305a763ad4767ad62baa9ad8f8fe8','price rise, Zürich','done',0,'2026-03-12','2026-12-22 03:51:37','2026-12-22 03:51:37','{"source": "sales", "treated": ["z\u00fcrich"], "start": "2026-03-02", "draws": 400, "id": "price rise, Z\u00fcrich"}','2026-03-12','276d06d922115ac2ef0efc15608a3f50bc830e90df0b5eb601d1257aff11ba92','null',7,NULL,1,NULL);
INSERT INTO "impact_jobs" VALUES(7,'986305a763ad4767ad62baa9ad8f8fe8','radio','done',0,'2026-03-12','2026-12-22 03:51:37','2026-12-22 03:51:37','{"source": "sales", "treated": {"where": {"arm": ["test"]}}, "start": "2026-03-02", "end": "2026-03-29", "draws": 400, "id": "radio", "method": "transfer", "transfer": {"group": "area", "horizon": 5}}','2026-03-12','e783af026b20e82bd46bc62cb9d747304d52eabff17ceec3fb198384d6d72fd0','null',8,NULL,1,NULL);
INSERT INTO "impact_jobs" VALUES(8,'986305a763ad4767ad62baa9ad8f8fe8','typo','done',0,'2026-03-12','2026-12-22 03:51:37','2026-12-22 03:51:37','{"source": "sales", "treated": ["nowhere"], "start": "2026-03-02", "draws": 400, "id": "typo"}',NULL,NULL,'null',5,NULL,0,NULL);
CREATE TABLE impact_points (
	campaign_id VARCHAR(200) NOT NULL, 
	time TEXT NOT NULL, 
	observed DOUBLE, 
	boundary_lower DOUBLE, 
	boundary_upper DOUBLE, 
	counterfactual DOUBLE, 
	counterfactual_lower DOUBLE, 
	counterfactual_upper DOUBLE, 
	effect DOUBLE, 
	effect_lower DOUBLE, 
	effect_upper DOUBLE, 
	cumulative_effect DOUBLE, 
	cumulative_effect_lower DOUBLE, 
	cumulative_effect_upper DOUBLE, 
	average_effect DOUBLE, 
	average_effect_lower DOUBLE, 
	average_effect_upper DOUBLE, 
	signal INTEGER, 
	PRIMARY KEY (campaign_id, time)
);
INSERT INTO "impact_points" VALUES('tv','2026-03-02',129.84,-4.50954103968726194295e+00,5.05629661159370780154e+00,9.85221852049594275495e+01,9.62140717316659248563e+01,1.01058695964428252973e+02,3.13178147950405758601e+01,2.87813040355717504326e+01,3.36259282683340785533e+01,3.13178147950405758601e+01,2.87813040355717504326e+01,3.36259282683340785533e+01,3.13178147950405758601e+01,2.87813040355717504326e+01,3.36259282683340785533e+01,1);
INSERT INTO "impact_points" VALUES('tv','2026-03-03',134.92,-5.16478705560451167855e+00,6.05003926988311580004e+00,1.02680313249262582079e+02,1.00017780838305213818e+02,1.05266646847181931433e+02,3.22396867507374054176e+01,2.96533531528180560599e+01,3.49022191616947736743e+01,6.35575015457779954894e+01,5.99188419361718729297e+01,6.66732476343334496977e+01,3.17787507728889977447e+01,2.99594209680859364652e+01,3.33366238171667248488e+01,1);
INSERT INTO "impact_points" VALUES('tv','2026-03-04',140.52,-6.5519461603924051829e+00,7.1644592074430244466e+00,1.07523630240097190836e+02,1.05158483280479501335e+02,1.10247988562888110664e+02,3.29963697599028193963e+01,30.2720114371119,3.53615167195205088996e+01,9.65538713056807864666e+01,91.8212337043293,1.00963581031176488525e+02,3.21846237685602574183e+01,30.6070779014431,3.36545270103921581031e+01,1);
INSERT INTO "impact_points" VALUES('tv','2026-03-05',133.89,-6.50835746869777675982e+00,8.33867294625721733325e+00,1.03096149889267579174e+02,1.005940431919693907e+02,1.05620083725644590803e+02,3.07938501107324071872e+01,2.82699162743553955579e+01,3.32959568080305956527e+01,1.27347721416413207863e+02,1.21396161847555845265e+02,1.32030040187934105233e+02,3.18369303541033019664e+01,3.03490404618889613179e+01,3.30075100469835263088e+01,1);
INSERT INTO "impact_points" VALUES('tv','2026-03-06',131.35,-7.94997032744145393223e+00,8.19250850076452508119e+00,1.00162802601428225558e+02,97.7543663299957,1.02551796390902154603e+02,3.11871973985717687583e+01,2.87982036090978397177e+01,3.35956336700042896832e+01,1.58534918814985019254e+02,1.52341546485752928671e+02,1.64566573229493883444e+02,3.17069837629970052716e+01,3.04683092971505864454e+01,3.29133146458987795317e+01,1);
INSERT INTO "impact_points" VALUES('tv','2026-03-07',122.46,-8.52028926085791660227e+00,8.636510824634894945e+00,93.9369004917123,9.14612389155312257606e+01,9.64861251122852507915e+01,28.5230995082877,2.59738748877147429539e+01,3.09987610844687679892e+01,1.87058018323272790437e+02,1.80208719915945266617e+02,1.93807852086118600704e+02,3.11763363872121317403e+01,3.00347866526575444376e+01,3.23013086810197620475e+01,1);
INSERT INTO "impact_points" VALUES('tv','2026-03-08',123.69,-8.52497242685092793124e+00,9.12833890290242244702e+00,9.40407181685840072322e+01,9.18098477666142116521e+01,9.62623743193725687171e+01,2.96492818314159904957e+01,2.74276256806274290047e+01,3.18801522333857860762e+01,2.16707300154688823571e+02,2.09233001993718403365e+02,2.23775458772165279706e+02,3.09581857363841166379e+01,2.98904288562454851785e+01,3.19679226817378960836e+01,1);
INSERT INTO "impact_points" VALUES('price rise, Zürich','2026-03-02',76.07,-9.15245916099041778579e+00,9.25323925481446885044e+00,1.08788361555566268632e+02,1.06280382996333045753e+02,1.1129945504826848435e+02,-3.27183615555662754559e+01,-3.52294550482684911676e+01,-3.02103829963330525751e+01,-3.27183615555662754559e+01,-3.52294550482684911676e+01,-3.02103829963330525751e+01,-3.27183615555662754559e+01,-3.52294550482684911676e+01,-3.02103829963330525751e+01,-1);
INSERT INTO "impact_points" VALUES('price rise, Zürich','2026-03-03',78.26,-1.01380383267472549133e+01,1.19470124765324587907e+01,1.1301057654157702359e+02,1.10321381500995414621e+02,1.1570605332477477134e+02,-3.47505765415770184745e+01,-3.74460533247747662244e+01,-3.20613815009954095103e+01,-6.74689380971433081421e+01,-71.3125125245449,-6.41506326862370883628e+01,-3.3734469048571654071e+01,-3.56562562622724499306e+01,-3.20753163431185441814e+01,-1);
INSERT INTO "impact_points" VALUES('price rise, Zürich','2026-03-04',82.75,-1.269603950298013828e+01,1.53207999481391698992e+01,1.18651791244821723124e+02,1.16168206136323362901e+02,1.21506650937779795643e+02,-3.59017912448217231253e+01,-3.87566509377797956403e+01,-3.34182061363233628981e+01,-1.03370729341965045472e+02,-1.08832555101179423223e+02,-9.87778211475609282422e+01,-3.44569097806550104232e+01,-3.62775183670598053717e+01,-3.29259403825203094133e+01,-1);
INSERT INTO "impact_points" VALUES('price rise, Zürich','2026-03-05',79.63,-1.39536025311464335625e+01,1.53714922605603572232e+01,1.13936935271638546392e+02,1.11263112585998229068e+02,116.600499478413,-3.43069352716385509447e+01,-3.69704994784130036578e+01,-3.16331125859982336128e+01,-1.37677664613603610631e+02,-1.43599422625381350831e+02,-1.32290387549292688619e+02,-34.4194161534009,-3.58998556563453377057e+01,-3.30725968873231721554e+01,-1);
INSERT INTO "impact_points" VALUES('price rise, Zürich','2026-03-06',77.03,-1.54568922327028879237e+01,1.67556630160880821729e+01,1.1083955111822962181e+02,1.08384576451227559351e+02,1.13299627984768619621e+02,-3.38095511182296206689e+01,-3.62696279847686184902e+01,-3.13545764512275582092e+01,-1.71487215731833202887e+02,-1.78224465351953767827e+02,-1.65089201344892103412e+02,-3.42974431463666391546e+01,-3.56448930703907578281e+01,-3.3017840268978424945e+01,-1);
INSERT INTO "impact_points" VALUES('price rise, Zürich','2026-03-07',72.39,-1.74908908662000115441e+01,1.73765065776535649884e+01,1.03483111619409470446e+02,1.0088792587139138845e+02,1.06002858361244278739e+02,-3.10931116194094698808e+01,-3.36128583612442781718e+01,-2.84979258713913878864e+01,-2.02580327351242658559e+02,-2.10074770993144397833e+02,-1.95193895829038524432e+02,-3.37633878918737764243e+01,-3.50124618321907306035e+01,-3.2532315971506420738e+01,-1);
INSERT INTO "impact_points" VALUES('price rise, Zürich','2026-03-08',72.06,-1.70643795126025956676e+01,1.93538404219805464379e+01,1.0393926335075637724e+02,1.01465771083592358079e+02,1.06149716879950346988e+02,-3.18792633507563749617e+01,-3.40897168799503447189e+01,-2.94057710835923558079e+01,-234.459590701999,-2.42922646248918795209e+02,-2.26769231166070653663e+02,-3.34942272431427099385e+01,-3.47032351784169676997e+01,-3.23956044522958066514e+01,-1);
INSERT INTO "impact_points" VALUES('price rise, Zürich','2026-03-09',79.33,-1.89318307849378406615e+01,2.20222951730180049878e+01,1.13612388721000712621e+02,1.10623769427690533007e+02,1.16464204581829832818e+02,-3.42823887210007143271e+01,-3.71342045818298345234e+01,-3.12937694276905347128e+01,-2.68741979422999634143e+02,-2.78800786573090704219e+02,-2.60018810323294701446e+02,-3.35927474278749542695e+01,-3.48500983216363380279e+01,-3.25023512904118376813e+01,-1);
INSERT INTO "impact_points" VALUES('price rise, Zürich','2026-03-10',81.94,-2.12050978279357913445e+01,2.32528847024193048294e+01,1.16218361919226822467e+02,1.13156795656694058043e+02,1.18914051047545925147e+02,-3.42783619192268247384e+01,-3.69740510475459274166e+01,-3.1216795656694060312e+01,-3.03020341342226515743e+02,-3.13979813062132620863e+02,-2.92981640189350287066e+02,-3.36689268158029477709e+01,-3.48866458957925118511e+01,-3.255351557659447792e+01,-1);
INSERT INTO "impact_points" VALUES('price rise, Zürich','2026-03-11',80.58,-2.43066787029043531722e+01,2.33672269086965265225e+01,1.15211634286048052904e+02,1.12082281854282598491e+02,1.18277297237024797032e+02,-3.46316342860480546055e+01,-37.6972972370248,-31.5022818542826,-3.37651975628274499292e+02,-3.49026901885820848301e+02,-3.25908816634800700749e+02,-3.37651975628274527698e+01,-3.49026901885820848301e+01,-3.25908816634800686524e+01,-1);
INSERT INTO "impact_points" VALUES('price rise, Zürich','2026-03-12',80.91,-2.3971481350562630296e+01,2.53158753985250370996e+01,1.16161173045172461115e+02,1.13189137527541888066e+02,1.19269471136063657471e+02,-3.52511730451724645271e+01,-3.83594711360636608787e+01,-3.22791375275418914716e+01,-3.72903148673447049077e+02,-385.391312251523,-3.60914501627526760783e+02,-3.39002862430406395324e+01,-3.50355738410475439073e+01,-3.2810409238866071746e+01,-1);
INSERT INTO "impact_points" VALUES('radio','2026-03-02',691.71,-2.05046265338928286321e+01,2.34672139736750828831e+01,5.32540669141653438605e+02,5.25172281885948791582e+02,5.40598686268241067397e+02,1.59169330858346597772e+02,1.51111313731758968971e+02,1.66537718114051244808e+02,1.59169330858346597772e+02,1.51111313731758968971e+02,1.66537718114051244808e+02,1.59169330858346597772e+02,1.51111313731758968971e+02,1.66537718114051244808e+02,1);
INSERT INTO "impact_points" VALUES('radio','2026-03-03',724.25,-3.0366561799522362008e+01,2.95524330775129158155e+01,554.743781184864,5.47096938933088722473e+02,5.62498471093862121954e+02,1.69506218815135980548e+02,1.61751528906137878038e+02,1.77153061066911277519e+02,3.28675549673482692014e+02,3.1635098499543914841e+02,3.41349377693398764671e+02,1.64337774836741346007e+02,1.58175492497719574203e+02,1.70674688846699382335e+02,1);
INSERT INTO "impact_points" VALUES('radio','2026-03-04',760.78,-3.04960280483420262962e+01,3.42248446711891389786e+01,5.83514886770758835167e+02,5.77042544448754597414e+02,5.90257861232696654949e+02,1.77265113229241137561e+02,1.70522138767303317761e+02,1.83737455551245375314e+02,5.05940662902723488521e+02,4.90181862745625721803e+02,5.20064212602120733196e+02,1.68646887634241153365e+02,1.63393954248541888323e+02,1.73354737534040225454e+02,1);
INSERT INTO "impact_points" VALUES('radio','2026-03-05',726.52,-3.24538435771817077588e+01,3.41752515921395954028e+01,5.59260617237075734935e+02,5.52016091044756080936e+02,5.66462720632198283958e+02,1.6725938276292424689e+02,1.60057279367801697845e+02,1.74503908955243900889e+02,6.73200045665647849079e+02,6.56235449089888334128e+02,6.89292871018447385724e+02,1.68300011416411962267e+02,1.64058862272472083532e+02,1.72323217754611846428e+02,1);
INSERT INTO "impact_points" VALUES('radio','2026-03-06',706.47,-3.77906401058023533323e+01,3.88440473656222451381e+01,540.941922751773,5.34411973644529439278e+02,5.48373862183982282644e+02,1.65528077248227077685e+02,1.58096137816017744625e+02,1.72058026355470587991e+02,8.38728122913874813131e+02,8.1846515087617535758e+02,8.58668104346357722537e+02,1.67745624582774979674e+02,1.6369303017523509424e+02,1.71733620869271561559e+02,1);
INSERT INTO "impact_points" VALUES('radio','2026-03-07',664.97,-3.88455455376591061176e+01,4.14611298288712788479e+01,5.07049797511726922042e+02,4.99763738593395260081e+02,5.14307504831996766371e+02,1.57920202488273105244e+02,1.50662495168003260914e+02,1.65206261406604767213e+02,9.96648325402148202532e+02,9.7392817578246422272e+02,1.01802217874996631509e+03,1.66108054233691348144e+02,1.62321362630410703786e+02,1.69670363124994366893e+02,1);
INSERT INTO "impact_points" VALUES('radio','2026-03-08',659.97,-4.14453284742714060922e+01,4.14727132447155355521e+01,5.09359098941540651157e+02,5.02806360910684588825e+02,5.16946559014309286799e+02,1.50610901058459376142e+02,1.43023440985690740486e+02,1.57163639089315438461e+02,1.14725922646060780603e+03,1.12356294913399460712e+03,1.17087955829762267972e+03,1.63894175208658253949e+02,1.60508992733427788834e+02,1.67268508328231803265e+02,1);
INSERT INTO "impact_points" VALUES('radio','2026-03-09',725.48,-4.35100534396344826868e+01,4.89939149882006645935e+01,5.55344765855347645812e+02,5.48335711072398566999e+02,5.61796451852137920454e+02,1.70135234144652372381e+02,1.63683548147862097717e+02,1.77144288927601451172e+02,1317.39446060526,1.288378111373511274e+03,1.34295677890570732413e+03,1.64674307575657508095e+02,1.61047263921688909248e+02,1.67869597363213415514e+02,1);
INSERT INTO "impact_points" VALUES('radio','2026-03-10',740.29,-4.55675969879135820414e+01,5.27295592847909801994e+01,5.69698334102819785567e+02,5.62710903758644235498e+02,5.76736232543981600442e+02,1.70591665897180178035e+02,1.63553767456018363194e+02,1.77579096241355728126e+02,1.48798612650244012909e+03,1.45596674376946793932e+03,1.51569662467896978342e+03,1.65331791833604455632e+02,161.774082641052,1.68410736075441064933e+02,1);
INSERT INTO "impact_points" VALUES('radio','2026-03-11',735.38,-4.68375035781107698076e+01,5.45964005985947267154e+01,5.66071851850144639687e+02,558.84334903106,5.73667817621537892572e+02,1.69308148149855355771e+02,1.61712182378462102864e+02,1.76536650968939966329e+02,1.65729427465229582593e+03,1.62328818385648264671e+03,1.68656916576112507759e+03,1.6572942746522960533e+02,1.62328818385648276033e+02,1.68656916576112507759e+02,1);
INSERT INTO "impact_points" VALUES('radio','2026-03-12',7.4134999999999990905e+02,-4.32130060606783246174e+01,5.04790712017775078379e+01,5.69497164810171284431e+02,5.60869399476329590472e+02,577.255479586776,1.7185283518982862461e+02,1.64094520413223904148e+02,1.80480600523670318578e+02,1.82914710984212524639e+03,1.79700681090388752637e+03,1.85686741657493348612e+03,1.66286100894738666511e+02,1.6336425553671705302e+02,1.68806128779539420746e+02,1);
CREATE TABLE impact_runs (
	attempt_id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	run_id VARCHAR(250) NOT NULL, 
	campaign_id VARCHAR(200) NOT NULL, 
	as_of TEXT NOT NULL, 
	status VARCHAR(20) NOT NULL, 
	message TEXT, 
	fitted BOOLEAN NOT NULL, 
	input_hash VARCHAR(64), 
	settings_hash VARCHAR(64), 
	seed BIGINT, 
	version VARCHAR(50), 
	seconds DOUBLE, 
	attempted_at TEXT NOT NULL
);
INSERT INTO "impact_runs" VALUES(1,'5a8504e8a6044646abf45ca94eb57bed','typo','2026-03-10','invalid_data','treated: the source ''sales'' has no series ''nowhere'' in the campaign''s window. Choose from: boston, c0, c1, c2, c3, t0, t1, t2, t3, zürich.',0,NULL,'44df9c64428672f7cef92757233c72141ca76374181e160a084f1f7bddb84e7f',0,'0.1.0',NULL,'2026-12-22 03:51:27');
INSERT INTO "impact_runs" VALUES(2,'5a8504e8a6044646abf45ca94eb57bed','tv','2026-03-08','ok',NULL,1,'18f7cc77a707dace17f2002b002eb2c654d4e3195cb8a4c83bf32ef0ca330962','392be96a7353c6f936f7e6f06cc6a6a2c39a948d37fc845b05de69dfe383167d',0,'0.1.0',1.88068214400004762865e+00,'2026-12-22 03:51:36');
INSERT INTO "impact_runs" VALUES(3,'5a8504e8a6044646abf45ca94eb57bed','price rise, Zürich','2026-03-10','ok',NULL,1,'50e40dfa444b40d2cb90a84f455627f82beab1e507b4ef68013b2f790122e193','26b255a134ab31fc4bb630e1e1516f8db91660ba88598e859cddd0225ae859e1',0,'0.1.0',8.61214309999240867909e-02,'2026-12-22 03:51:36');
INSERT INTO "impact_runs" VALUES(4,'5a8504e8a6044646abf45ca94eb57bed','radio','2026-03-10','ok',NULL,1,'e8cd2532504f1c331f6ed30a256e20c3ad8bc4c3cea05aeeed5d6e91adadbae9','62c36b1b2d17872220d955cf8cdbd2b5eda2275df32551150194a0d1a01b1fbf',0,'0.1.0',0.260728939000046,'2026-12-22 03:51:36');
INSERT INTO "impact_runs" VALUES(5,'986305a763ad4767ad62baa9ad8f8fe8','typo','2026-03-12','invalid_data','treated: the source ''sales'' has no series ''nowhere'' in the campaign''s window. Choose from: boston, c0, c1, c2, c3, t0, t1, t2, t3, zürich.',0,NULL,'44df9c64428672f7cef92757233c72141ca76374181e160a084f1f7bddb84e7f',0,'0.1.0',NULL,'2026-12-22 03:51:37');
INSERT INTO "impact_runs" VALUES(6,'986305a763ad4767ad62baa9ad8f8fe8','tv','2026-03-08','ok',NULL,0,'18f7cc77a707dace17f2002b002eb2c654d4e3195cb8a4c83bf32ef0ca330962','392be96a7353c6f936f7e6f06cc6a6a2c39a948d37fc845b05de69dfe383167d',0,'0.1.0',NULL,'2026-12-22 03:51:37');
INSERT INTO "impact_runs" VALUES(7,'986305a763ad4767ad62baa9ad8f8fe8','price rise, Zürich','2026-03-12','ok',NULL,1,'276d06d922115ac2ef0efc15608a3f50bc830e90df0b5eb601d1257aff11ba92','26b255a134ab31fc4bb630e1e1516f8db91660ba88598e859cddd0225ae859e1',0,'0.1.0',6.33189299999230570392e-02,'2026-12-22 03:51:38');
INSERT INTO "impact_runs" VALUES(8,'986305a763ad4767ad62baa9ad8f8fe8','radio','2026-03-12','ok',NULL,1,'e783af026b20e82bd46bc62cb9d747304d52eabff17ceec3fb198384d6d72fd0','62c36b1b2d17872220d955cf8cdbd2b5eda2275df32551150194a0d1a01b1fbf',0,'0.1.0',9.80497680000098625896e-02,'2026-12-22 03:51:38');
CREATE TABLE impact_schema_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT impact_schema_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "impact_schema_version" VALUES('0001');
CREATE TABLE impact_snapshots (
	input_hash VARCHAR(64) NOT NULL, 
	used_at TEXT NOT NULL, 
	parquet BLOB NOT NULL, 
	PRIMARY KEY (input_hash)
);
INSERT INTO "impact_snapshots" VALUES('18f7cc77a707dace17f2002b002eb2c654d4e3195cb8a4c83bf32ef0ca330962','2026-12-22 03:51:37',X'50415231150415900615CE044C1562150012000028B52FFD608800ED0800940E0000455FB248060000601C7DC648060000C0F39ADA4806000020CBB8EE4806000080A2D60249060000E079F416490600004051122B49060000A028303F4906000000004E534906000060D76B6749060000C0AE897B490600002086A78F49060000805DC5A334E3B70C01CCE31EE0BB3CF4925A084A69781C4A4196304A18B4444AEFD1584AC7EF6C4A9E0D814A762B954A4D49A92467BDFC84D1D3A2E5AAC0F982DE0D4B59FC214B311A364B08384A4BDF555E4BB773724B8E91864B65AF9A4B3DCDAE14EBC2EC08D7C326EB9A44FF7262134C4980274C209E3B4CF8BB4F4CCFD9634CA7F7774C06002420E077034182040912E4461B326EF458B264C992254B962C22C38D3664DC3062C4881123468C186943C60DDAA61C846406150015860315E0022C15EA031510150615061C00000028B52FFD20C33D0500E40903000000EA0301063F40200C44611C48A22C4CE33C50244D54655D58A66D5CE77D60288E64699E68AAAE6CEBBE3010080351180792280BD3380F14491355591796691BD7791F188A23599A279AAA2BDBBA2F0C04C24014C68124CAC234CE0345D24455D68565DAC675DE0786E24896E689A6EACAB6EE0B0381301085712089B2308DF34091345195756199B6719DF781A13892A579A2A9BAB2ADFBC2000001001C96C748011504154415564C150A150012000028B52FFD202211010006000000626F73746F6E0200000063300200000063310200000063320200000063331500152415362C15EA031510150615061C00000028B52FFD201291000003000000EA03010362006201620262036204150015DE1E15C60E2C15EA031500150615061C00000028B52FFD60AF06CD1C00342303000000EA0301F6285C8FC2555A4014AE47E17AB45840A4703D0AD7A35A403D0AD7A3709D59400AD7A3703DEA577A56400000000000F055409558407B14AE47E11A5A401F85EB51B8EE5CCE5940EC51B81E850B5840713D0AD7A320574085EB51B81E655615585A5A40295C8FC2F5285B406666666666168D58FD5640E17A14AE47315740C3F5285C8F825A4048E17A14AEF75A7A5A40CDCCCCCCCC4C59F5B058406C1A5940D7A3703D0A675B205A403333333333735940B81E85EB5198D357235A595C58C55B4A599156D3F5573A60DD609061BC606B9D5EEC4C65E263409A99999999E9655864CB625862A261E163CD647E67C8644052B81E85EBF9706240AE47E17A145E4ED964D465BB64F0633A62F1621BB35A65BA64B2637D620A64E165486543EC63E9C2627564A5633E660D644962BB6254BE9D99CA0464B862E1666566408FC2F5285C77654D646763880B651666046920666B6452636F638379665667FF651E65720A2F660767AD66C8D8CF64F76B65346758668419F663D863C694648867644AE0638064CBB765FF66F3416508640803685866A068BE6685659B64EE5A6367896AA467806564AEBBA967946827679B8F641D6584675B68C46712141EE745667968B86743672835D5F565E968AB9664C764B4696625675247C4106C18695ED769F4D0D2BA8068F66BF368CB6B655FDE661769E26068AFA5654FF368AE4A695E6860383CE5DB69B25068996771776621681F7D6AC067DF6510DC85679068B96969F6676E6640295C8FC2F570664080DCA82158B772921A59D630424314C3F310129275AB215B50169FB2DD6BEC66C8D4473E71F7E16C6C2826A89333DECB278EDD1FC00B3A597707B2653DD4BCFDB24BD77257378F17EC0539735636F031B275D205F2EB0AC05E0BA44DB2B25B82B6D4907A55633F790ED7E5117CAC6B8B813DF03E734F639D059666E103798F324D3E3BB7D3E5B36283856D7C6E5940F24E9AF8C9772CAFE9E0535BE948989B9118A53DDED623E8E5A368087732D396CD2EFA3C873ED596580BF8CEE22F6096609EBD5BA4313AFF105D831D6AFE843639284EEE49BC91CDC21D5CBD4B60F001AE6BAC1D626B18CCA859646511875043C8C1476FE4E73D83F73980D65EDADD347F1EC71ECB2BF3786B35F0ED2DDA793974CC5A00B01E7533FFC23BF7EB1F0C8C8EB5BBE6D3F62D1CDC81E8AD353353C1BC6169B122434F1B93131DDED1B7B7F48DCC774746B7A3D5790F6A1877FE9976CC36C6F21DBEB5BC97E921B756ADEFDF917ABC5401150015DE1E154A2C15EA031500150615061C00000028B52FFD60AF06DD00006803000000EA030100244000F87F040015821F5B8900DA21A5022E1504195C35001806736368656D6115080015042502180474696D6525144C8C121C2C0000000000150C2502180673657269657325004C1C000000150A2502180576616C756500150A25021804636F73740016EA03191C194C26001C1504193500061019180474696D65150C16EA0316E20916FA0726F6042608292C15041500150200150015101502003C2906192600EA0300000026001C150C1935000610191806736572696573150C16EA0316AC0116D00126F408268208292C15041500150200150015101502003C16DC0A1906192600EA0300000026001C150A1925060019180576616C7565150C16EA03168A1F16F20E26D209491C150015001502003C2906192600EA0300000026001C150A19250600191804636F7374150C16EA0316881F167426C418491C150015001502003C2906192600EA0300000016A04916EA03260816B01900192C180A696D706163745F6F7073189C017B22736572696573223A205B22626F73746F6E222C20226330222C20226331222C20226332222C20226333225D2C202274726561746564223A20312C20226D6F6D656E7473223A205B22323032362D30332D30315430303A30303A3030222C2022323032362D30332D30325430303A30303A3030222C2022323032362D30332D30385430303A30303A3030225D2C202267726F757073223A207B7D7D00180C4152524F573A736368656D6118D8052F2F2F2F2F78674341414151414141414141414B414134414267414641416741436741414141414242414151414141414141414B41417741414141454141674143674141414E67414141414541414141415141414141774141414149414177414241414941416741414143734141414142414141414A774141414237496E4E6C636D6C6C6379493649467369596D397A6447397549697767496D4D7749697767496D4D7849697767496D4D7949697767496D4D7A496C307349434A30636D56686447566B496A6F674D537767496D31766257567564484D694F694262496A49774D6A59744D444D744D4446554D4441364D4441364D4441694C4341694D6A41794E6930774D7930774D6C51774D446F774D446F774D434973494349794D4449324C54417A4C544134564441774F6A41774F6A4177496C307349434A6E636D393163484D694F69423766583041414141414367414141476C746347466A6446397663484D414141514141414463414141416441414141445141414141454141414152502F2F2F77414141514D5141414141474141414141514141414141414141414241414141474E7663335141414141414E762F2F2F774141416742772F2F2F2F4141414241784141414141594141414142414141414141414141414641414141646D467364575541414142692F2F2F2F414141434142414147414149414159414277414D41424141464141514141414141414142425251414141424541414141494141414141514141414141414141414267414141484E6C636D6C6C637741414341414941414141424141494141414144414141414167414441414941416341434141414141414141414567414141414241414541415141414141514142514143414147414163414441414141424141454141414141414141516F51414141414841414141415141414141414141414142414141414852706257554141415941434141474141594141414141414149414141414141413D3D001820706172717565742D6370702D6172726F772076657273696F6E2032362E302E31194C1C00001C00001C00001C0000000F05000050415231');
INSERT INTO "impact_snapshots" VALUES('50e40dfa444b40d2cb90a84f455627f82beab1e507b4ef68013b2f790122e193','2026-12-22 03:51:34',X'50415231150415B00615E2044C1566150012000028B52FFD6098003D0900140F0000455FB248060000601C7DC648060000C0F39ADA4806000020CBB8EE4806000080A2D60249060000E079F416490600004051122B49060000A028303F4906000000004E534906000060D76B6749060000C0AE897B490600002086A78F49060000805DC5A334E3B70C01CCE31EE0BB3CF4925A084A69781C4A4196304A18B4444AEFD1584AC7EF6C4A9E0D814A762B954A4D49A92467BDFC84D1D3A2E5AAC0F982DE0D4B59FC214B311A364B08384A4BDF555E4BB773724B8E91864B65AF9A4B3DCDAE14EBC2EC08D7C326EB9A44FF7262134C4980274C209E3B4CF8BB4F4CCFD9634CA7F7774C7E158C4C5533A04C06002620E0770341820409122448901B6DC8B8D163C992254B962C5962111937DA9071C3881123468C183162A40D1937709B72109219150015920315E8022C15FE031510150615061C00000028B52FFD20C95D0500240A03000000FE0301064140200C44611C48A22C4CE33C50244D54655D58A66D5CE77D60288E64699E68AAAE6CEBBE702C0381301085712089B2308DF34091345195756199B6719DF781A13892A579A2A9BAB2ADFBC2B10C04C24014C68124CAC234CE0345D24455D68565DAC675DE0786E24896E689A6EACAB6EE0BC73210080351180792280BD3380F14491355591796691BD7791F188A23599A279AAA2BDBBA2F1CCB0100229CD248011504154615584C150A150012000028B52FFD2023190100070000007AC3BC726963680200000063300200000063310200000063320200000063331500152415362C15FE031510150615061C00000028B52FFD201291000003000000FE03010366006601660266036604150015FE1F15FE0E2C15FE031500150615061C00000028B52FFD60FF06AD1D00042403000000FE03011F85EB51B88E5D405C8FC2F5287C5B407B14AE47E17A5D406666666666E65B4085EB51B81E055A408FC2F5285C4F598A57400AD7A3703D9A5B40F6285C8FC2C55C4048E17A14AE0760655C40AE47E17A140E5A40C3F5285C8F225940A4703D0AD7635940245B40295C8FC2F5D85C3C5E4C5CC65B400000000000605A40E17A14AE47815C9F065DAE27E05A4052B81E85EB715940EC51B81E856B5BDF555CE359B759C25B403D0AD7A3708D5A9E5E5B2BAA59403333333333635A045340713D0AD7A39053B05440B81E85EB51E853415318520352D5537C544C65E263409A99999999E9655864CB625862A261E163CD64407E67C864F96270625E4ED964D465BB64F0633A62F1621BB35A65BA64B2637D620A64E165486543EC63E9C2627564A5633E660D644962BB6254BE9D99CA0464B862E162870D6566656677654D646763880B65166640CDCCCCCCCC046920666B6452636F63837966566740D7A3703D0AFF651E65720A2F660767AD66C8D8CF64F76B65346758668419F663D863C694648867644AE0638064CBB765FF66F34165086408F0658D03685866A068BE6685659B64EE5A6367896AA467806564AEBBA967946827679B8F641D6584675B68C46712141EE745667968B86743672835D5F565E968AB9664C764B4696625675247C4106C6530ED6718695ED769F4D0D2BA8068F66BF368CB6B655FDE661769E26068AFA5654FF368AE4A695E6860383CE5DB69B25068996771776621681F7D6AC067DF10DC859068B96969F6676E7066B26840AE47E17A140E694080E6A82160B8725A6B99033042421493EB01101292756368AB3565C836CC42B75ECB7BB099D26918E9A4BC4DDBFC548F588DCEB0C88CD41D3481173355379FB8053FC9E8B46DAD5ACEEA4EB40DD91743B3B3013F885A28DD213EDE0216B742B80B3B3D768ECCC836730AAED6F8CD96C3BB74B4B1156E76241B689D5DB48D6781652CD2C4DE241984868375B7FCB0DDBB40DBAFF80DCB2DFD911BE907DB1E0C7FF2DDCCE5C199C1D92DF6BE9AD92BBCF5ACAD5845C0AE336E0BF3059FDD08CE58C3F506DAB1101B7C89CDB1C74D1B47330D8B355C82731F19CF06FCA83599D2425BF2AEDCBA8126BD4F32F8DA9CF82C58B2BEF5A7A4494CFCFC3BE6201B6F66B3C44E8376CD92DC5A33E71EFB2C4EC663B8CE00B7B4E2E6F7B4C6A90680D9909B756B8D99542B1F76CB257B359D6F390C03E9388E9301572C3008B7B1F13D5F909D0DDCC0DC46E80C9DA9097CF3B1D3869DFF69D99B6EB22B3027E6DE7B00D631E2B160F6A7DACDF3BCFBD2C5AA4E526D605E05150015FE1F15422C15FE031500150615061C00000028B52FFD60FF06BD00005803000000FE030100F87F0003004FAE7C0084A1A9022E1504195C35001806736368656D6115080015042502180474696D6525144C8C121C2C0000000000150C2502180673657269657325004C1C000000150A2502180576616C756500150A25021804636F73740016FE03191C194C26001C1504193500061019180474696D65150C16FE03168E0A169608268A052608292C15041500150200150015101502003C2906192600FE0300000026001C150C1935000610191806736572696573150C16FE0316AE0116D201269209269E08292C15041500150200150015101502003C16FA0B1906192600FE0300000026001C150A1925060019180576616C7565150C16FE0316AA2016AA0F26F009491C150015001502003C2906192600FE0300000026001C150A19250600191804636F7374150C16FE0316A820166C269A19491C150015001502003C2906192600FE03000000168E4C16FE03260816FE1900192C180A696D706163745F6F70731890017B22736572696573223A205B227A5C753030666372696368222C20226330222C20226331222C20226332222C20226333225D2C202274726561746564223A20312C20226D6F6D656E7473223A205B22323032362D30332D30315430303A30303A3030222C2022323032362D30332D30325430303A30303A3030222C206E756C6C5D2C202267726F757073223A207B7D7D00180C4152524F573A736368656D6118C0052F2F2F2F2F77674341414151414141414141414B414134414267414641416741436741414141414242414151414141414141414B41417741414141454141674143674141414D77414141414541414141415141414141774141414149414177414241414941416741414143674141414142414141414A414141414237496E4E6C636D6C6C6379493649467369656C78314D44426D59334A70593267694C434169597A41694C434169597A45694C434169597A49694C434169597A4D6958537767496E52795A5746305A5751694F6941784C434169625739745A57353063794936494673694D6A41794E6930774D7930774D5651774D446F774D446F774D434973494349794D4449324C54417A4C544179564441774F6A41774F6A417749697767626E56736246307349434A6E636D393163484D694F69423766583041414141414367414141476C746347466A6446397663484D414141514141414463414141416441414141445141414141454141414152502F2F2F77414141514D5141414141474141414141514141414141414141414241414141474E7663335141414141414E762F2F2F774141416742772F2F2F2F4141414241784141414141594141414142414141414141414141414641414141646D467364575541414142692F2F2F2F414141434142414147414149414159414277414D41424141464141514141414141414142425251414141424541414141494141414141514141414141414141414267414141484E6C636D6C6C637741414341414941414141424141494141414144414141414167414441414941416341434141414141414141414567414141414241414541415141414141514142514143414147414163414441414141424141454141414141414141516F5141414141484141414141514141414141414141414241414141485270625755414141594143414147414159414141414141414941001820706172717565742D6370702D6172726F772076657273696F6E2032362E302E31194C1C00001C00001C00001C000000EB04000050415231');
INSERT INTO "impact_snapshots" VALUES('e8cd2532504f1c331f6ed30a256e20c3ad8bc4c3cea05aeeed5d6e91adadbae9','2026-12-22 03:51:34',X'50415231150415B00615E2044C1566150012000028B52FFD6098003D0900140F0000455FB248060000601C7DC648060000C0F39ADA4806000020CBB8EE4806000080A2D60249060000E079F416490600004051122B49060000A028303F4906000000004E534906000060D76B6749060000C0AE897B490600002086A78F49060000805DC5A334E3B70C01CCE31EE0BB3CF4925A084A69781C4A4196304A18B4444AEFD1584AC7EF6C4A9E0D814A762B954A4D49A92467BDFC84D1D3A2E5AAC0F982DE0D4B59FC214B311A364B08384A4BDF555E4BB773724B8E91864B65AF9A4B3DCDAE14EBC2EC08D7C326EB9A44FF7262134C4980274C209E3B4CF8BB4F4CCFD9634CA7F7774C7E158C4C5533A04C06002620E0770341820409122448901B6DC8B8D163C992254B962C5962111937DA9071C3881123468C183162A40D1937709B72109219150015F60415EA022C15B0061510150615061C00000028B52FFD603B005D0500240A03000000B00601066740200C44611C48A22C4CE33C50244D54655D58A66D5CE77D60288E64699E68AAAE6CEBBE702C0381301085712089B2308DF34091345195756199B6719DF781A13892A579A2A9BAB2ADFBC2B10C04C24014C68124CAC234CE0345D24455D68565DAC675DE0786E24896E689A6EACAB6EE0BC73210080351180792280BD3380F14491355591796691BD7791F188A23599A279AAA2BDBBA2F1CCB0100220B87325215041560155E4C1510150012000028B52FFD2030350100E0020000007430020000007431323302000000633031320200000063330404024000033725091500153015422C15B0061510150615061C00000028B52FFD2018C1000003000000B0060103660066016602660366046605660666071500158E331586162C15B0061500150615061C00000028B52FFD60C70BCD2B006633C74560E8D5017936D2E97D61A1BB00A236C00883D78FF9A9DA6EAFF70A248862BB79A8F82173A3BF9429A59452D2962266196C38B94E0B2908FCE0D73DBB8C88940AD588E82103B400B100B200724C247AF113B427C744DEB4A328921AA492C14C69905FB1ABA9BBC365D0EDC85BDE344A0A24B640E5CED85E0C8298B40CBA1D8B2ECAC2D80295BB3B3CA65A92C96452EBAA65DC8EBCE5D3C550BA9ABADF8C4B2C53EE8CEDD24DB3861A89F6E4B8DCE1D691B70CBE5D54AB052A77392E7143562356F0F97C3EDF550B401D69EA7E45AF3B9C8286868616E6A2499848B43777D5558E8944335C3CA5FB15BB9A37252A763575BF8B2700953B630B14C0CA799E4201A9C71283B7502E6EA508BC65D0ED78B5AE08CE37F29A36DABA28DC2003655FAE13D46C5A065EB1525ED21E0AE80E588F1E4C04471771A6E6902FF801F232DB4F2EF40FCFF63C1B8E27E8C63B3EAEA7CD5193D22CB8C81A1C5EA29275FF952F642F0FD432621A62184E66A6BC05C3A938B470100693CFBC117970A949B0DA3EC28262A525882230956C049F980FDFE245BA4953ED1E9C42473ACFF33C2F5FE0BDF7FE6EE10AD4C1D0C0CED802955785D00B343AAFFF694165B565EC27292F811DF20B3A01ACDFD4A77CF79DE8876EF5920F814932216331A65170229FB49D701B9AD9F646A22FF596EB746C302E0615F640DBD11F769DB17E86AF715275710F37FB3B7898DDE626C2332EEC6D6C9D89FD6235FC03BFA906EB14D58245FA69D94FB6CA415F78988F3DA4226B59ED2CC68F9AC895564277163F9DAEC08C34D75EFA12D3003AEE53666301DA3A0416E6A6CCDC12B810BDF2CFE6C7E847FD8457FB30D6AC1F9735B033B640E55DC17C31C69F63592D2B91631B046EB644E9285A27F8A9193FB9AE0063D3E28440C2ABCAA650C6A9E84EAAAC988D65E0D7885DEA6C8D939A5BABC4CC90C1C33655B6C1A763D45F20E8027CFA16D82BBC8C2B91B2B6C9A1F1D0F3509FC472A5F226E4F0760A7E9775F8AF7A048EDCFA1856243FCA98B2577DAF28207F436DF5A3275BB9BC70151AD2EB0CE003FA8838FFA76739E355FB4D0AFEB138922F6AE61C5C79E13FEA5279F81835669ECA17E039E802817DA8316479566A55863141040D04B2A2EB011124945C07637CCB3032A41BEC825BCA3238984E9DA617233BD9CCF40D9FFA11F3A81117CB88DAA9136AB1D376EB19D882CE1A795BD6B685AEF644DFD4FD18C20E0E84416861E70E7ADE3EF08257AC5DBC73C0E7E8A0B7DC94B78A63367B3A667BE5E86F2BDE78ABC781C3D88B6A866370C3F5C46F0A0FAAC360DD5F66786F5B90EDAB77030A4B31228EF4E0441E400D3CE5AECE33D8C836177855BDA8FD98E1D6B877C6F6ACEAC0C619BEE2E545CFF19893ACCD3A846DBA5972B8B29473DA77F3C687F9866FE94BF08C11E2E8801EBD3B760C75071D0B767F8B07C628DC8FB1A7C99A4E24D352A328F0E253E334139DF3043F7E2338F74CEE65505D6BBFAD99A9738CFDF4EEE4B1B8A507B72DD33B8B031CCF1E03800B6F1066E6D2C3E7D34A26D0660D9D557AB821F7EE738127690EAEBCDF8372E5CDE83E39F3006FBB32C35C5DE6DAD46E69973A37FD894FDB9099D2E4B8E4B7CC3C8CF880BB8E8EC6DA8DD3790B71318270449F02A6AFD9011C65DD961FEF191B1FF36C6F817BEBBAA9976EDFC9333EDEEAA7C400EEE5DE0D7411A77A0D4226481688A59F0DD53D43CEC9F44EFC76D967E6DAC46EE09C6E6CB7B2C502D771F8D33A5682AB74DACDF5768E6EE51DC36789460503DB049CC54E617CA84937B8EC6898390B1ECBF9169E99A1469B31DB323DE6E67AE60EE3FA83D9236E477CE2CCD851BB7DC2351A7B64E876B729D3B1FB8BBEB98C963473B6B6CB0D774426674EB2941DC601DA0B3B1B619A788B656AE7FE6DED8A75CF6FF3E6F6009625366F308A2BB1546A36A50955C7BDFD7A521F46A8021500158E3315AE022C15B0061500150615061C00000028B52FFD60C70B6D040052070B0EE019D6002EA0094AA162D91E5B06DBB66DDBB66DDBB66DDBB66DDBB66DDBB66DDBC8C8488C04200C1111043E20F095CDCD7C8CF1C0030F3CF0C0030F3CF081071E78E081071E78E081071EF8C0030F3CF0C0030F3CF0C0030F7CE081071E78E081071E78E081073EF0C0030F3CF0C0030F5819045852B165106049A8D849299A980A9D807648A99A0B1504195C35001806736368656D6115080015042502180474696D6525144C8C121C2C0000000000150C2502180673657269657325004C1C000000150A2502180576616C756500150A25021804636F73740016B006191C194C26001C1504193500061019180474696D65150C16B00616F20B169808268A052608292C15041500150200150015101502003C2906192600B00600000026001C150C1935000610191806736572696573150C16B00616D40116E401269A0926A008292C15041500150200150015101502003C16E00C1906192600B00600000026001C150A1925060019180576616C7565150C16B00616BA3316B21626840A491C150015001502003C2906192600B00600000026001C150A19250600191804636F7374150C16B00616BA3316DA0226B620491C150015001502003C2906192600B00600000016BA7416B006260816882300192C180A696D706163745F6F7073189C027B22736572696573223A205B227430222C20227431222C20227432222C20227433222C20226330222C20226331222C20226332222C20226333225D2C202274726561746564223A20342C20226D6F6D656E7473223A205B22323032362D30332D30315430303A30303A3030222C2022323032362D30332D30325430303A30303A3030222C2022323032362D30332D32395430303A30303A3030225D2C202267726F757073223A207B227430223A202263697479222C20227431223A2022727572616C222C20227432223A202263697479222C20227433223A2022727572616C222C20226330223A202263697479222C20226331223A2022727572616C222C20226332223A202263697479222C20226333223A2022727572616C227D7D00180C4152524F573A736368656D611880072F2F2F2F2F35674341414151414141414141414B414134414267414641416741436741414141414242414151414141414141414B414177414141414541416741436741414146674241414145414141414151414141417741414141494141774142414149414167414141417341514141424141414142774241414237496E4E6C636D6C6C6379493649467369644441694C434169644445694C434169644449694C43416964444D694C434169597A41694C434169597A45694C434169597A49694C434169597A4D6958537767496E52795A5746305A5751694F6941304C434169625739745A57353063794936494673694D6A41794E6930774D7930774D5651774D446F774D446F774D434973494349794D4449324C54417A4C544179564441774F6A41774F6A417749697767496A49774D6A59744D444D744D6A6C554D4441364D4441364D44416958537767496D6479623356776379493649487369644441694F69416959326C306553497349434A304D53493649434A7964584A686243497349434A304D69493649434A6A6158523549697767496E517A496A6F67496E4A31636D467349697767496D4D77496A6F67496D4E7064486B694C434169597A45694F694169636E5679595777694C434169597A49694F69416959326C306553497349434A6A4D79493649434A7964584A6862434A39665141414141414B414141416157317759574E30583239776377414142414141414E774141414230414141414E41414141415141414142452F2F2F2F41414142417841414141415941414141424141414141414141414145414141415932397A64414141414141322F2F2F2F414141434148442F2F2F38414141454445414141414267414141414541414141414141414141554141414232595778315A51414141474C2F2F2F38414141494145414159414167414267414841417741454141554142414141414141414145464641414141455141414141674141414142414141414141414141414741414141633256796157567A414141494141674141414145414167414141414D414141414341414D41416741427741494141414141414141415341414141414541415141424141414142414146414149414159414277414D414141414541415141414141414141424368414141414163414141414241414141414141414141454141414164476C745A514141426741494141594142674141414141414167414141414141001820706172717565742D6370702D6172726F772076657273696F6E2032362E302E31194C1C00001C00001C00001C0000003806000050415231');
INSERT INTO "impact_snapshots" VALUES('276d06d922115ac2ef0efc15608a3f50bc830e90df0b5eb601d1257aff11ba92','2026-12-22 03:51:37',X'50415231150415D00615F4044C156A150012000028B52FFD60A800850900840F0000455FB248060000601C7DC648060000C0F39ADA4806000020CBB8EE4806000080A2D60249060000E079F416490600004051122B49060000A028303F4906000000004E534906000060D76B6749060000C0AE897B490600002086A78F49060000805DC5A334E3B70C01CCE31EE0BB3CF4925A084A69781C4A4196304A18B4444AEFD1584AC7EF6C4A9E0D814A762B954A4D49A92467BDFC84D1D3A2E5AAC0F982DE0D4B59FC214B311A364B08384A4BDF555E4BB773724B8E91864B65AF9A4B3DCDAE14EBC2EC08D7C326EB9A44FF7262134C4980274C209E3B4CF8BB4F4CCFD9634CA7F7774C7E158C4C5533A04C2D51B4046FC84C06002820E07703328204091224489020416EB421E3468F254B962C5962C9924564DC6843C60D23468C183162C488913664DCE06DCA414866150015AA0315FE022C1592041510150615061C00000028B52FFD20D5B50500D40A03000000920401064540200C44611C48A22C4CE33C50244D54655D58A66D5CE77D60288E64699E68AAAE6CEBBE702CCF3410080351180792280BD3380F14491355591796691BD7791F188A23599A279AAA2BDBBA2F1CCB330D04C24014C68124CAC234CE0345D24455D68565DAC675DE0786E24896E689A6EACAB6EE0BC7F24C0381301085712089B2308DF34091345195756199B6719DF781A13892A579A2A9BAB2ADFBC2B13CD300000000000100A8A2D248011504154615584C150A150012000028B52FFD2023190100070000007AC3BC726963680200000063300200000063310200000063320200000063331500152415362C1592041510150615061C00000028B52FFD201291000003000000920401036A006A016A026A036A041500159E2115BA0F2C1592041500150615061C00000028B52FFD604F079D1E00D424030000009204011F85EB51B88E5D405C8FC2F5287C5B407B14AE47E17A5D406666666666E65B4085EB51B81E055A408FC2F5285C4F598A57400AD7A3703D9A5B40F6285C8FC2C55C4048E17A14AE0760655C40AE47E17A140E5A40C3F5285C8F225940A4703D0AD7635940245B40295C8FC2F5D85C3C5E4C5CC65B400000000000605A40E17A14AE47815C9F065DAE27E05A4052B81E85EB715940EC51B81E856B5BDF555CE359B759C25B403D0AD7A3708D5A9E5E5B2BAA59403333333333635A045340713D0AD7A39053B05440B81E85EB51E853415318520352D5537C5425543A544C65E263409A99999999E9655864CB625862A261E163CD64407E67C864F96270625E4ED964D465BB64F0633A62F1621BB35A65BA64B2637D620A64E165486543EC63E9C2627564A5633E660D644962BB6254BE9D99CA0464B862E162870D65031A6566656677654D646763880B65166640CDCCCCCCCC046920666B6452636F63837966566740D7A3703D0AFF651E65720A2F660767AD66C8D8CF64F76B65346758668419F663D863C694648867644AE0638064CBB765FF66F34165086408F0658D665D9403685866A068BE859B64EE5A6367896AA467806564AEBBA967946827679B8F641D6584675B68C46712141EE745667968B86743672835D5F565E968AB9664C764B4696625675247C4106C6530EDA367A06718695ED769F4D0D2BA8068F66BF368CB6B655FDE661769E26068AFA5654FF3AE4A695E6860383CE5DB69B25068996771776621681F7D6AC067DF10DC859068B96969F6676E7066B20E69DA68406666666666E6684080F0A82164B8725A6B99033042429473EA01101292756BBF84E6645BF6F9D0AD98CBD96ADBEAE875ECA6705493FA9A6A536367C69A1DD94D9C8976CA11B4E8C9D9E910B6D027CEAA5B2DE685AEF64C5AB50BF4AACB3EF851F44A426B348A05C0B696D46DB1E4E79EB96B3CC86704DB3B06ADCAB198CE03B1E64860EBD96A681BB0CFB52954CC0C2C77D1237FD71A359F9EFBBCA0E9B9638136DFF52BC4DBFA3337C38FF60539FC84B71D0427670887F9F83873086FB56CC06FFD3A6CD3EE8876373FB6305BF8790C6DBAA1BC16F19D0BBC425FCA1CEE6D95C7E9FCC364115BF6BC99F8C48139BB9710ACE46DB07CD766B8B52D4C1CD923A3343CD7D0E8CE313AC071B66D03F35AD2866E046799D5BB1C54EB96C4DA9A3587630FF368782CEB0CFCF67760EE4CEE1C6300389FF2337DE511A3BCA261D7B9BD57DAF9DA5D67223DE73921678D4D2625579B69DB6BCCC902EFD8810EE06C224D4EB337815B3FCEDFB2CB2E5CFA0677D90998D102EF3400AB1A75B050F667EDEF99EF7DE9E254A7A836B0AA021500159E2115422C1592041500150615061C00000028B52FFD604F07BD0000580300000092040100F87F0003008FAE7C0084A1AA022E1504195C35001806736368656D6115080015042502180474696D6525144C8C121C2C0000000000150C2502180673657269657325004C1C000000150A2502180576616C756500150A25021804636F737400169204191C194C26001C1504193500061019180474696D65150C16920416C60A16BE08269C052608292C15041500150200150015101502003C2906192600920400000026001C150C1935000610191806736572696573150C16920416AE0116D20126BA0926C608292C15041500150200150015101502003C16B60C1906192600920400000026001C150A1925060019180576616C7565150C16920416CA2116E60F26980A491C150015001502003C2906192600920400000026001C150A19250600191804636F7374150C16920416C821166C26FE19491C150015001502003C2906192600920400000016864F169204260816E21A00192C180A696D706163745F6F70731890017B22736572696573223A205B227A5C753030666372696368222C20226330222C20226331222C20226332222C20226333225D2C202274726561746564223A20312C20226D6F6D656E7473223A205B22323032362D30332D30315430303A30303A3030222C2022323032362D30332D30325430303A30303A3030222C206E756C6C5D2C202267726F757073223A207B7D7D00180C4152524F573A736368656D6118C0052F2F2F2F2F77674341414151414141414141414B414134414267414641416741436741414141414242414151414141414141414B41417741414141454141674143674141414D77414141414541414141415141414141774141414149414177414241414941416741414143674141414142414141414A414141414237496E4E6C636D6C6C6379493649467369656C78314D44426D59334A70593267694C434169597A41694C434169597A45694C434169597A49694C434169597A4D6958537767496E52795A5746305A5751694F6941784C434169625739745A57353063794936494673694D6A41794E6930774D7930774D5651774D446F774D446F774D434973494349794D4449324C54417A4C544179564441774F6A41774F6A417749697767626E56736246307349434A6E636D393163484D694F69423766583041414141414367414141476C746347466A6446397663484D414141514141414463414141416441414141445141414141454141414152502F2F2F77414141514D5141414141474141414141514141414141414141414241414141474E7663335141414141414E762F2F2F774141416742772F2F2F2F4141414241784141414141594141414142414141414141414141414641414141646D467364575541414142692F2F2F2F414141434142414147414149414159414277414D41424141464141514141414141414142425251414141424541414141494141414141514141414141414141414267414141484E6C636D6C6C637741414341414941414141424141494141414144414141414167414441414941416341434141414141414141414567414141414241414541415141414141514142514143414147414163414441414141424141454141414141414141516F5141414141484141414141514141414141414141414241414141485270625755414141594143414147414159414141414141414941001820706172717565742D6370702D6172726F772076657273696F6E2032362E302E31194C1C00001C00001C00001C000000EB04000050415231');
INSERT INTO "impact_snapshots" VALUES('e783af026b20e82bd46bc62cb9d747304d52eabff17ceec3fb198384d6d72fd0','2026-12-22 03:51:37',X'50415231150415D00615F4044C156A150012000028B52FFD60A800850900840F0000455FB248060000601C7DC648060000C0F39ADA4806000020CBB8EE4806000080A2D60249060000E079F416490600004051122B49060000A028303F4906000000004E534906000060D76B6749060000C0AE897B490600002086A78F49060000805DC5A334E3B70C01CCE31EE0BB3CF4925A084A69781C4A4196304A18B4444AEFD1584AC7EF6C4A9E0D814A762B954A4D49A92467BDFC84D1D3A2E5AAC0F982DE0D4B59FC214B311A364B08384A4BDF555E4BB773724B8E91864B65AF9A4B3DCDAE14EBC2EC08D7C326EB9A44FF7262134C4980274C209E3B4CF8BB4F4CCFD9634CA7F7774C7E158C4C5533A04C2D51B4046FC84C06002820E07703328204091224489020416EB421E3468F254B962C5962C9924564DC6843C60D23468C183162C488913664DCE06DCA4148661500158E0515F6022C15D0061510150615061C00000028B52FFD6047008D0500840A03000000D00601066B40200C44611C48A22C4CE33C50244D54655D58A66D5CE77D60288E64699E68AAAE6CEBBE702CCF3410080351180792280BD3380F14491355591796691BD7791F188A23599A279AAA2BDBBA2F1CCB330D04C24014C68124CAC234CE0345D24455D68565DAC675DE0786E24896E689A6EACAB6EE0BC7F24C0381301085712089B2308DF34091345195756199B6719DF781A13892A579A2A9BAB2ADFBC2B13CD30100288E88325215041560155E4C1510150012000028B52FFD2030350100E0020000007430020000007431323302000000633031320200000063330404024000033725091500153015422C15D0061510150615061C00000028B52FFD2018C1000003000000D00601036A006A016A026A036A046A056A066A071500158E3515F2162C15D0061500150615061C00000028B52FFD60470C7D2D001635CD4450E8CE0179EA3AD3DF1CB0D943FC09977E78C5A48A8578F25F05B32D6BEDD0ECD7DC68ABFFA54C29A5945292529C4EAEF9612EA3F800DBC6333204B7246EE79A963F8804BB00B700B9004EA1F2AA108E9E4C247AF113F4E8C944DEB4A3A8921AA4BAE1A754C85251ACE9BBC4A514DD11B8BC699454B83A85CA9FD1793188956929457734BA280BA353A8FC5DE231CD924C26935F572D4377042EA72E8622D6F42DCDB8AB9AF267743ADDD48BA891E8D193CB25821D814BA9BA8B7E3985CA5F8EBB6EC8706B856030180C5E95880A49D3B7541CBBC4296D6D6D6D622E9A8489448FF2AECA3E994834C3C557BEA5A258F3A64545B1A66FE9E20942E5CFE8040AE0D6EBF58402A9E71A83B7502EEEA608DA6704E71B394E236D5F156690817230DF4969392D03B3B8293B690F44BA839E55CF938944335C5C04471B71A6E6902FF8011A5BDB532E34103FF41A7CDBF36C3B8EA01BEF78BCFE4647654AB16023717678899AD63D59BE90BD3C50D5D634AB194EE6A7BC05DBA938BE70100E93CFD4AD3DC2D424186E275D41B9D212AB084C251FC13DCC87EBE036804B29BAE3E560DC484369ACED8353E84ABD5EAFD7BB5C81F7DEFBBB872BD006C4023F637F7E0B2CAD2D634F59496887BC824E80EB43F52BDF7D7720D48B8068A75EF2A1304926692CD0340A5EE499B6136E4333E7EA4874A7EEE4BE1DBB8C9F51993DD076F4877D87D6CFF03551AA2EEEE16B9F0717B39DB9C9908D0FFB9C5C7F6AC1B4C896ACD5F00D7CA81A6D54558B56E9BF653F592B077DE1663FF6908AFCA5B5F3193FEA225BBA09DD5EBC17B55586A4C3B613D99906D0719F32FB0AD0D621F0304365E696C0876896B3445FCB67F363F4A47EC2C37D18ACD70F9795E3BDF7FEB26CDA0265BE18E3E7B559D822C73607DC6CA9DA61C44EF057337E925D51D6BEC509A18459B54DA1C453D19D5461B15CBBC0C7ADDD8A8DC5B3CA63B3CECCB8E1699B6ACB20EC8BD541EA2F0E74114E7D0BAD1535AE44CADC138D87234FF549FC258BE54DCC01FE12FC2E2CF16FF5081C09F631B05D51D0943DEB8F5505F99B0AEC98C686F9212BD4957A22FD6E001FD047E0F93F1D0B1BCFDA6F52F0CFC5BBBEA8C96BB0E5873FA95BE5E164D4AC51F9023C071F8D0EEC01818CA831687A1EB52AC31841040D04B29E5B0F1124905C076BBDC4E7A4ADD6CA70B3A65A60EB6E4BA3EDD85323E8634C187BC2E68FD9193F5BC64D74A676E588BEF014B5C71061A966CE82AB17ABA55760665DE90BE69A250CC25175A5DF1A64F21260434BEA36BBF42E2533CB3A0CBA016DA963DA4A8EFD74A451E9CABC99725BF11595F74703A6639BE8CCE77EC12366D76ED44F4FFB7391D36ED342B6DDF12BE6D9EA1A4C67C6E83ECF400D39E1F60337A9A6AF14B0AF1AEF270C217B1632E02D5BA76DB3EBDB9D677BAF2B8B9FC3B1271DCA3580DC64B760BE77A9E7B2DF551FFF661FD205B7201D0E674CA3C19B755BE6A03324194C2ECF1A0D8F61E258CF98F374AF46E5BC8E6988BDDF583DC871DA62D3198CE8C66E2073CED82E0EC2856D70F7FEE4B9C764DC97D8B85FD306B295F1303313409E850658172FE167F635071920D636425730A5ADBC8BD5DCB88037661483EBFA1778B2ECBFC277A2614CF8D86E75EB953CD4BB73FAFD5C5FAE85F76A9FF8741B39C4CC0E5B6DCDCFE98818DBF3D9CCC8326FF19A04E81462063DF6CCF6CC4119672F969B2343306F835CFB662DBA0546BF79CDE70DF3FC06DF682B9ED203DFE5AB57C84D3BEDEBD48CD8A5B1F41B6B5BD877C08333A5115D272C88F3F6736502CE3818B5BED562EF73F0E378EE27898C0DA09D4D596B9BA7724B0CAB46DA911DEE523E6631E3E6D013DEE6E266E35C58DF1C4A6B6E568E1DCB6C37D8E81C1DAC5933AC358CE5226163F42366C8CFD66D27AEE19C2BD3DCAF9B769A27DA542BE5723B43EBFBB5ED5467E4C88698B7BF543499E3247B6EBB8DA026D96079B5F3FF5674C57AE7BED9E2F60116253634488BF1B0203507A5695447D3FE4AA9CFDA56011500158E3515B6022C15D0061500150615061C00000028B52FFD60470C8D040092470B0EE019D6A002A00950A162D91E5B06DBB66DDBB66DDBB66DDBB66DDBB66DDBB66DDB36323212230108434404014020F095CDFD7C8CF1C0030F3CF0C0030F3CF081071E78E081071E78E081071EF8C0030F3CF0C0030F3CF0C0030F7CE081071E78E081071E78E081073EF0C0030F3CF0C0030F3CF0808DE20B96546C142F58322AF6281A4D4C851E02C2905235171504195C35001806736368656D6115080015042502180474696D6525144C8C121C2C0000000000150C2502180673657269657325004C1C000000150A2502180576616C756500150A25021804636F73740016D006191C194C26001C1504193500061019180474696D65150C16D00616AA0C16B608269C052608292C15041500150200150015101502003C2906192600D00600000026001C150C1935000610191806736572696573150C16D00616D40116E40126B80926BE08292C15041500150200150015101502003C16A00D1906192600D00600000026001C150A1925060019180576616C7565150C16D00616BA35169E1726A20A491C150015001502003C2906192600D00600000026001C150A19250600191804636F7374150C16D00616BA3516E20226C021491C150015001502003C2906192600D00600000016F27816D0062608169A2400192C180A696D706163745F6F7073189C027B22736572696573223A205B227430222C20227431222C20227432222C20227433222C20226330222C20226331222C20226332222C20226333225D2C202274726561746564223A20342C20226D6F6D656E7473223A205B22323032362D30332D30315430303A30303A3030222C2022323032362D30332D30325430303A30303A3030222C2022323032362D30332D32395430303A30303A3030225D2C202267726F757073223A207B227430223A202263697479222C20227431223A2022727572616C222C20227432223A202263697479222C20227433223A2022727572616C222C20226330223A202263697479222C20226331223A2022727572616C222C20226332223A202263697479222C20226333223A2022727572616C227D7D00180C4152524F573A736368656D611880072F2F2F2F2F35674341414151414141414141414B414134414267414641416741436741414141414242414151414141414141414B414177414141414541416741436741414146674241414145414141414151414141417741414141494141774142414149414167414141417341514141424141414142774241414237496E4E6C636D6C6C6379493649467369644441694C434169644445694C434169644449694C43416964444D694C434169597A41694C434169597A45694C434169597A49694C434169597A4D6958537767496E52795A5746305A5751694F6941304C434169625739745A57353063794936494673694D6A41794E6930774D7930774D5651774D446F774D446F774D434973494349794D4449324C54417A4C544179564441774F6A41774F6A417749697767496A49774D6A59744D444D744D6A6C554D4441364D4441364D44416958537767496D6479623356776379493649487369644441694F69416959326C306553497349434A304D53493649434A7964584A686243497349434A304D69493649434A6A6158523549697767496E517A496A6F67496E4A31636D467349697767496D4D77496A6F67496D4E7064486B694C434169597A45694F694169636E5679595777694C434169597A49694F69416959326C306553497349434A6A4D79493649434A7964584A6862434A39665141414141414B414141416157317759574E30583239776377414142414141414E774141414230414141414E41414141415141414142452F2F2F2F41414142417841414141415941414141424141414141414141414145414141415932397A64414141414141322F2F2F2F414141434148442F2F2F38414141454445414141414267414141414541414141414141414141554141414232595778315A51414141474C2F2F2F38414141494145414159414167414267414841417741454141554142414141414141414145464641414141455141414141674141414142414141414141414141414741414141633256796157567A414141494141674141414145414167414141414D414141414341414D41416741427741494141414141414141415341414141414541415141424141414142414146414149414159414277414D414141414541415141414141414141424368414141414163414141414241414141414141414141454141414164476C745A514141426741494141594142674141414141414167414141414141001820706172717565742D6370702D6172726F772076657273696F6E2032362E302E31194C1C00001C00001C00001C0000003806000050415231');
CREATE TABLE impact_units (
	campaign_id VARCHAR(200) NOT NULL, 
	unit TEXT NOT NULL, 
	group_name TEXT, 
	treated BOOLEAN NOT NULL, 
	cumulative_effect DOUBLE, 
	cumulative_effect_lower DOUBLE, 
	cumulative_effect_upper DOUBLE, 
	expected_effect DOUBLE, 
	expected_effect_lower DOUBLE, 
	expected_effect_upper DOUBLE, 
	relative_effect DOUBLE, 
	relative_effect_lower DOUBLE, 
	relative_effect_upper DOUBLE, 
	PRIMARY KEY (campaign_id, unit)
);
INSERT INTO "impact_units" VALUES('radio','t0','city',1,4.04784278949481404188e+02,391.505331863148,4.16237081147409526248e+02,3.66238134983660614798e+01,3.59676540278715535232e+01,3.73184789621931116703e+01,2.99479806083055910548e-01,2.94114266773720378633e-01,3.05160216136716844204e-01);
INSERT INTO "impact_units" VALUES('radio','t1','rural',1,4.46184050745432386969e+02,4.33574411129254315248e+02,4.57059589850477607361e+02,4.02140258770961409604e+01,3.95802054797840270339e+01,4.08897838207937738266e+01,3.03686283865307882212e-01,2.98899830460070070614e-01,3.08789439151008260342e-01);
INSERT INTO "impact_units" VALUES('radio','t2','city',1,4.69350063274184265077e+02,4.56022434569350139117e+02,4.80844852306139159715e+02,4.25863022641451607333e+01,4.18232884509350526496e+01,4.33947931508180460022e+01,2.99269374016407185834e-01,2.93907399529190149767e-01,3.04950932374111249867e-01);
INSERT INTO "impact_units" VALUES('radio','t3','rural',1,5.08828716873026110079e+02,4.9631316681947879486e+02,5.19623105782751395055e+02,4.63769639655280840884e+01,45.6461734497863,47.1562160297615,3.03497679321520219541e-01,2.98715278607177059377e-01,3.08597219543194412061e-01);
INSERT INTO "impact_units" VALUES('radio','c0','city',0,NULL,NULL,NULL,4.88745352752178590077e+01,4.79987895706402838396e+01,4.9802043482882460525e+01,2.99105777913399539791e-01,2.93746328483405427789e-01,3.04782007107444741222e-01);
INSERT INTO "impact_units" VALUES('radio','c1','rural',0,NULL,NULL,NULL,5.25820311694261448547e+01,5.17531618587191175615e+01,5.34643574351996591059e+01,3.03359540628773460824e-01,2.98577575996650745882e-01,3.08449912467155196171e-01);
INSERT INTO "impact_units" VALUES('radio','c2','city',0,NULL,NULL,NULL,5.48342225855406439904e+01,53.8521011004649,5.58749539125017236074e+01,2.98979292692453324509e-01,2.93624352417920508884e-01,3.04653798527423413933e-01);
INSERT INTO "impact_units" VALUES('radio','c3','rural',0,NULL,NULL,NULL,5.87450909826513694138e+01,5.78189368314392737602e+01,5.97309135192892810568e+01,3.03245463909453949469e-01,2.98464604087159690593e-01,3.08334335293506178743e-01);
CREATE INDEX impact_runs_by_campaign ON impact_runs (campaign_id, attempt_id);
CREATE INDEX impact_runs_by_time ON impact_runs (attempted_at);
CREATE INDEX impact_alerts_by_campaign ON impact_alerts (campaign_id, ordinal);
CREATE INDEX impact_alerts_by_delivery ON impact_alerts (delivered_at);
CREATE INDEX impact_alerts_by_time ON impact_alerts (created_at);
CREATE INDEX impact_jobs_by_run ON impact_jobs (run_id, campaign_id);
CREATE INDEX impact_jobs_by_time ON impact_jobs (planned_at);
CREATE INDEX impact_snapshots_by_use ON impact_snapshots (used_at);
CREATE VIEW impact_latest AS
SELECT
    c.campaign_id,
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
FROM impact_campaigns AS c
LEFT JOIN impact_estimates AS e ON e.campaign_id = c.campaign_id AND e.as_of = c.as_of;
CREATE VIEW impact_stale AS
SELECT campaign_id, source, status, message, attempted_at, as_of, stale_after
FROM impact_campaigns
WHERE state = 'active' AND stale_after < CURRENT_TIMESTAMP;
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('impact_jobs',8);
INSERT INTO "sqlite_sequence" VALUES('impact_runs',8);
COMMIT;

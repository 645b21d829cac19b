# The dashboard: tabs, their rows, and each row's charts. `query` names a file in sql/queries.
# The charts of a row share its width equally. `height` is in units of 8 pixels.
title: Campaign impact

tabs:
  - title: Portfolio
    rows:
      - height: 16
        charts:
          - {title: Results, kind: number, query: overview, value: COUNT(*)}
          - {title: Need attention, kind: number, query: overview, value: "COUNT(NULLIF(attention, ''))"}
          - {title: Lifts, kind: number, query: overview, value: "COUNT(CASE WHEN verdict = 'lift' THEN 1 END)"}
          - {title: Drops, kind: number, query: overview, value: "COUNT(CASE WHEN verdict = 'drop' THEN 1 END)"}
      - height: 60
        charts:
          - title: All campaigns
            kind: table
            query: overview
            search: true
            columns: [campaign_id, test_name, attention, verdict, news, relative_effect, relative_effect_lower,
                      relative_effect_upper, roas, unit, profit_probability, grade, channel, owner, as_of]
            descending: urgency
      - height: 62
        charts:
          - title: Change (the 25 largest)
            kind: bars
            query: overview
            by: campaign_id
            value: relative_effect
            where: relative_effect IS NOT NULL
          - title: Return on spend (the 25 largest)
            kind: bars
            query: overview
            by: campaign_id
            value: roas
            where: roas IS NOT NULL AND test_name <> 'guardrail'

  - title: One campaign
    picks_campaign: true
    rows:
      - height: 17
        charts:
          - title: The result
            kind: table
            query: overview
            columns: [campaign_id, verdict, news, relative_effect, relative_effect_lower, relative_effect_upper, effect,
                      unit, counted, effect_in_cooldown, grade, as_of, status]
      - height: 19
        charts:
          - title: The spend
            kind: table
            query: overview
            columns: [test_name, treated, cost, incremental_cost, currency, roas, roas_lower, roas_upper, break_even,
                      profit_probability, price, roas_reason]
      - height: 44
        charts:
          - title: What happened, and what would have
            kind: lines
            query: observed_and_expected
            by: time
            values: [observed, counterfactual, counterfactual_lower, counterfactual_upper]
      - height: 44
        charts:
          - {title: Effect in each period, kind: lines, query: effects, by: time, values: [effect, effect_lower, effect_upper]}
          - title: Effect so far
            kind: lines
            query: effects
            by: time
            values: [so_far, so_far_lower, so_far_upper, lower_boundary, upper_boundary]
      - height: 44
        charts:
          - title: The estimate, morning by morning
            kind: lines
            query: estimates_by_morning
            by: as_of
            markers: true
            values: [relative_effect, relative_effect_lower, relative_effect_upper]
          - {title: Weights of the controls, kind: bars, query: controls, by: control, value: coefficient}
      - height: 40
        charts:
          - {title: Checks and backtests, kind: table, query: findings, columns: [status, origin, message], descending: status}
          - {title: Left out, kind: table, query: exclusions, columns: [left_out, starts_at, ends_at, reason], descending: ends_at}
      - height: 40
        charts:
          - {title: "Its alerts, with their advice", kind: table, query: alerts, columns: [created_at, title, text], descending: created_at}

  - title: Cells and guardrails
    picks_campaign: true
    rows:
      - height: 36
        charts:
          - title: The parts of this experiment
            kind: table
            query: parts
            columns: [part, verdict, better, relative_effect, relative_effect_lower, relative_effect_upper, roas]
      - height: 30
        charts:
          - title: This cell against the others (needs cells)
            kind: table
            query: contrasts
            columns: [versus, difference, difference_lower, difference_upper, marginal_roas, marginal_roas_lower,
                      marginal_roas_upper]

  - title: Groups and forecast
    picks_campaign: true
    rows:
      - height: 56
        charts:
          - title: "Effect by group (needs method: transfer)"
            kind: table
            query: groups
            columns: [group_name, treated_units, relative_effect, relative_effect_lower, relative_effect_upper]
            descending: relative_effect
          - title: "Forecast of the total effect (needs method: transfer)"
            kind: lines
            query: forecasts
            by: time
            values: [cumulative_effect, cumulative_effect_lower, cumulative_effect_upper]

  - title: Learnings
    rows:
      - height: 60
        charts:
          - title: Each finished experiment's return on spend, with its interval
            kind: forest
            query: forest
            by: [channel, source, experiment]
            across: place
            value: value_shown
      - height: 36
        charts:
          - title: The pooled return by channel
            kind: table
            query: learnings
            columns: [channel, source, experiments, roas, roas_lower, roas_upper, next_roas_lower, next_roas_upper,
                      incremental_cost]

  - title: Alerts
    rows:
      - height: 16
        charts:
          - {title: Alerts raised, kind: number, query: alerts, value: COUNT(DISTINCT alert_id)}
          - {title: Delivered, kind: number, query: alerts, value: COUNT(delivered_at)}
          - {title: Waiting for delivery, kind: number, query: alerts, value: "COUNT(CASE WHEN delivery = 'waiting' THEN 1 END)"}
          - title: With no destination
            kind: number
            query: alerts
            value: COUNT(CASE WHEN delivery = 'no destination' THEN 1 END)
      - height: 70
        charts:
          - title: The newest alerts
            kind: table
            query: alerts
            search: true
            columns: [created_at, title, text, destination, delivery, last_error]
            descending: created_at

  - title: Pipeline health
    rows:
      - height: 16
        charts:
          - {title: Active campaigns, kind: number, query: overview, value: COUNT(*), where: state = 'active'}
          - title: Failing
            kind: number
            query: overview
            value: COUNT(CASE WHEN attention IN ('data problem', 'failed') THEN 1 END)
          - {title: Out of date, kind: number, query: overview, value: "COALESCE(SUM(stale), 0)"}
          - {title: Seconds per fit, kind: number, query: runs, value: AVG(seconds), format: .2f}
      - height: 40
        charts:
          - {title: Attempts by day, kind: days, query: runs, by: attempted_at, value: COUNT(*), split: status}
          - {title: Seconds of fitting by day, kind: days, query: runs, by: attempted_at, value: SUM(seconds)}
      - height: 50
        charts:
          - title: The newest attempts
            kind: table
            query: runs
            search: true
            columns: [attempted_at, campaign_id, as_of, status, seconds, message]
            descending: attempted_at

# An alert's text keeps its lines.
css: ".dashboard-chart td { white-space: pre-line; }"

# Headings, where they are not the column's name with spaces. Bounds are called Low and High.
labels:
  as_of: Data to
  attempted_at: When (UTC)
  break_even: Break-even
  campaign_id: Campaign
  coefficient: Weight
  cost: Total spend
  counterfactual: Without the campaign
  created_at: When (UTC)
  cumulative_effect: Total effect
  effect_in_cooldown: Of that, in the cooldown
  ends_at: To
  grade: Evidence
  group_name: Group
  incremental_cost: Extra spend
  left_out: Series
  marginal_roas: Marginal return
  next_roas_lower: Next experiment, low
  next_roas_upper: Next experiment, high
  price: Cost per outcome
  profit_probability: Chance that it pays
  relative_effect: Change
  roas: Return on spend
  roas_reason: Why no return
  so_far: Effect so far
  starts_at: From
  test_name: Kind
  value_shown: Return on spend
  versus: Against

# The numbers that the queries work out. Other columns have the type of the tables' column of that name, or are text.
numbers: [break_even, effect_in_cooldown, lower_boundary, place, price, so_far, so_far_lower, so_far_upper, stale,
          upper_boundary, urgency, value_shown]

# D3 formats, which a column's bounds share. Other numbers get Superset's own.
formats:
  as_of: "%Y-%m-%d"
  attempted_at: "%Y-%m-%d %H:%M"
  break_even: ",.3~r"
  coefficient: .3~r
  created_at: "%Y-%m-%d %H:%M"
  difference: +.1%
  ends_at: "%Y-%m-%d"
  marginal_roas: ",.3~r"
  next_roas: ",.3~r"
  price: ",.3~r"
  profit_probability: .0%
  relative_effect: +.1%
  roas: ",.3~r"
  seconds: .2f
  starts_at: "%Y-%m-%d"
  value_shown: ",.3~r"

colours:
  Observed: "#17202c"
  Without the campaign: "#1f5fc4"
  Effect: "#1f5fc4"
  Effect so far: "#1f5fc4"
  Total effect: "#1f5fc4"
  Change: "#1f5fc4"
  Return on spend: "#1f5fc4"
  Weight: "#1f5fc4"
  Seconds of fitting by day: "#1f5fc4"
  Low: "#b4cbee"
  High: "#b4cbee"
  Lower boundary: "#e0a458"
  Upper boundary: "#e0a458"
  ok: "#0d7348"
  not_started: "#8a94a4"
  invalid_data: "#e0a458"
  error: "#b3261e"

# Every key of release 0.1.0. This file is loaded, never run.
warehouse: {conn_id: warehouse}
results: {database: "sqlite:///results.db", schema: impact, snapshot_days: 10, attempt_days: 90, stale_hours: 48}
schedule: {assets: [daily_sales]}
false_discovery_rate: 0.05
campaigns_table: campaigns
sources:
  sales:
    table: daily_sales
    time: date
    series: geo
    value: sales
    cost: spend
    missing: zero
    frequency: daily
    timezone: Europe/Berlin
    date_order: dmy
    settle: 1
    recheck_days: 7
    aggregate: sum
    checks: {min_history: 20, max_missing: 0.1, max_delay: 2, hold_incomplete: false}
  visits: {sql: SELECT * FROM visits, time: date}
campaigns:
  - id: tv
    source: sales
    treated: [boston, "us_*"]
    controls: [denver, reno]
    start: 2026-03-02
    end: 2026-03-29
    pre_start: 2025-01-01
    pre_end: 2026-02-20
    cost: 5000
    alpha: 0.1
    direction: lift
    min_effect: 0.02
    metric: stock
    draws: 500
    seed: 3
    method: bsts
    model:
      preset: r
      trend: semilocal
      seasons:
        - {period: 52, duration: 7, drift: true, drift_sd: 0.1, initial_sd: 2}
        - {period: 365.25, harmonics: 3}
      holidays:
        - {country: US, subdivision: MA, before: 1, after: 2}
        - {name: fair, dates: [2025-06-01]}
      ar: true
      regression: static
      dynamic_controls: [reno]
      shrinkage: spike_slab
      lags: [1, 7]
      transform: log
      robust: true
      calibrate: false
      chains: 2
      priors:
        noise_sd: {guess: 1, weight: 4, limit: 10}
        level_sd: 0.1
        slope_sd: 0.01
        ar_sd: 0.5
        coefficient_sd: 0.01
        initial_level: {mean: 5, sd: 1}
        initial_slope: {sd: 1}
        long_run_slope: {sd: 1}
        slope_persistence: {sd: 1}
        ar_coefficient: {sd: 1}
        holiday_sd: 1
        expected_size: 2
        expected_r2: 0.7
        r2_weight: 20
        inclusion: {denver: 1}
        slab_weight: 0.1
        diagonal_shrinkage: 0.4
  - id: radio
    source: sales
    treated: {where: {arm: test}}
    controls: auto
    start: 2026-03-02
    method: transfer
    transfer:
      group: area
      horizon: 14
      reference_periods: 21
      robust: true
      effect: {kind: ar, drift: true, season: 7, harmonics: 2}
alerts:
  - {url: "${SLACK_URL}", name: team, kinds: [lift, drop, final, retraction, data, error], campaigns: [tv]}

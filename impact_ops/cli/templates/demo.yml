# The impact-ops demo: simulated daily sales in 30 markets, and five campaigns whose true effects are known.
warehouse: sqlite:///warehouse.db

sources:
  sales:
    table: daily_sales
    time: date
    series: market
    value: sales
    cost: spend
    unit: USD
    currency: USD
    margin: 0.4  # the profit on 1 USD of sales, so a return of 2.5 breaks even
  search:  # the same sales, beside the spend on search that every market has
    table: daily_sales
    time: date
    series: market
    value: sales
    cost: search_spend
    unit: USD
    currency: USD
    margin: 0.4

campaigns:
  - id: spring_tv
    source: sales
    treated: [austin, boston, denver]
    start: 2025-05-05
    end: 2025-06-01
  - id: price_rise
    source: sales
    treated: [miami, omaha, tampa]
    start: 2025-05-12
    end: 2025-06-01
  - id: billboards
    source: sales
    treated: [portland, reno, seattle]
    start: 2025-05-05
    end: 2025-06-01
    min_effect: 0.05  # a change of less than 5% is not worth having
  - id: search_heavy_up
    source: search
    channel: search
    treated: [buffalo, dayton, wichita]
    start: 2025-05-05
    end: 2025-06-01
  - id: search_go_dark
    source: search
    channel: search
    treated: [akron, mobile, spokane]
    start: 2025-05-05
    end: 2025-06-01

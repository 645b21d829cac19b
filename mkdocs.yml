site_name: impact-ops
site_dir: build/site
strict: true
use_directory_urls: false  # so that the pages also open from the disk
theme:
  name: readthedocs  # It bundles its fonts and scripts.
  highlightjs: false  # That would be fetched from another host.
validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn
nav:
  - index.md
  - tutorial.md
  - How to:
      - planning.md
      - campaigns.md
      - unclean-data.md
      - spend.md
      - alerts.md
      - destinations.md
      - report.md
      - dashboard.md
      - calibration.md
      - files.md
      - python.md
      - from-r.md
      - databases.md
      - airflow.md
      - deployment.md
      - failures.md
      - upgrading.md
  - Explanation:
      - assumptions.md
      - monitoring.md
      - accuracy.md
      - model.md
      - sampler.md
      - transfer.md
      - architecture.md
  - Reference:
      - project-file.md
      - commands.md
      - functions.md
      - tables.md
      - constants.md
      - limits.md

"""The project's private Airflow, which `impact-ops run` and `impact-ops up` start."""

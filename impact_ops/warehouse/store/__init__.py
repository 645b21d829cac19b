"""What is written: the result tables, their migrations, and the jobs and snapshots of a run."""

"""Running checks: tasks, workers, scheduling, resuming, and the record of a run."""

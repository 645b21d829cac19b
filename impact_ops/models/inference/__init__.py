"""From a method's draws to effects, boundary, verdict, backtests and grade. It is the same for every method."""

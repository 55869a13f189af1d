"""From verdicts to marks, with no process and no clock."""

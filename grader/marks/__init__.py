"""Stage 5: from verdicts to the marks of a task, an exercise and a submission."""

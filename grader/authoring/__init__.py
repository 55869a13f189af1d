"""What an instructor runs while writing an exercise."""

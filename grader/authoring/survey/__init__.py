"""What an exercise's checks really try: for `satgrade cases`, and for the warnings of weak inputs."""

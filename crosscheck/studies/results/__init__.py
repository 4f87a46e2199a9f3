"""What a study finds, and how it is shown."""

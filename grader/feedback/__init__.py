"""What a failure is shown with. No mark depends on anything here."""

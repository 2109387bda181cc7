"""Looking for a call that breaks a promise, and making it small."""

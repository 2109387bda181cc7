"""What the checks of several results share. Nothing here declares a check."""

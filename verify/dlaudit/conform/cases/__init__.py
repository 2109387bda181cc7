"""What a procedure and a case are, and the values that they are made of."""

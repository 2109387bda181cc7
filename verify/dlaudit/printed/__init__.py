"""Literal transcriptions of the steps that are faulty as printed. Only the audit runs them."""

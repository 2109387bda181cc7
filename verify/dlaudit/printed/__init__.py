"""Literal transcriptions of the steps that are faulty as printed. See also `test --printed`."""

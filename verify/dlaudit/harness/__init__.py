"""Inputs and instruments that checks share. Nothing here says what the paper promises."""

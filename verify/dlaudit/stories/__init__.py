"""A counterexample in words: its input, the steps to the fault, and the repair on the same input.

A claim hands its live values to a narrator with `tell`, and names its repair with `repair`. Both
do nothing unless a witness is being replayed. The narrators are in the other files of this folder.
"""

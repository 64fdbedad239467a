"""The lemmas about one step, proved of the code with any rules, on a box or not."""

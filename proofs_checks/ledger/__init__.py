"""The status of each claim: gathering its evidence, weighing it, and putting it in words."""

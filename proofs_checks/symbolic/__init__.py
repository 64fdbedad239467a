"""What a claim's Python definition says of every run, as formulas that any prover can take.

run.py is the arbitrary run, and has `goals`. reader.py and expressions.py read the source.
"""

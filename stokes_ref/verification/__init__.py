"""Checking other programs' waves, in stages that each return plain data.

`formats/documents.py` reads the bytes and interprets the columns. Then `request.py` gathers what
is stated, `finding.py` finds the wave, `score.py` and `claims.py` compare, `judgement.py` judges,
and `hints.py` and `diagnosis.py` explain. `verify.py` runs them in turn.
"""

"""The kinds of effect that a rule can have. `base.py` says what one declares, and `document/rules.py` lists them."""

"""Rules: the kinds of condition and effect, and finding the rules that match a call."""

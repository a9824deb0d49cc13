"""What a policy means. Plain Python on frozen dataclasses: no Django, no clock, no I/O."""

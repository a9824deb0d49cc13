"""Choosing the best units for a card's places, exactly."""

"""A department as it would be if stations opened, moved or closed, or units moved or were taken out."""

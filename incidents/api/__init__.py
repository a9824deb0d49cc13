"""The routes that CAD calls: what to send, and what each unit is doing."""

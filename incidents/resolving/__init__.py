"""Answering what to send to a call, without recording anything."""

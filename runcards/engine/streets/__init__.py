"""Street maps: what is stored, finding an address on it, and driving its roads."""

"""What keeps dispatch's threads, connections and processes to itself under `serve`."""

"""The server behind `serve`, which keeps threads, connections and processes free for dispatch."""

"""The pages on which a revision's rows are listed and edited."""

"""Who can get into an account besides its owner: passwords, links, addresses, and telling the owner of each."""

"""Find a person's own words in a reply, and the keyword among them."""

"""The likelihood of who is infected, with no dates: belief propagation over infection rounds."""

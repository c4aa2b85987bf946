"""The figures of a study, and the page that shows them."""

"""Published rivals and the plain sort by date, against which other methods are judged."""

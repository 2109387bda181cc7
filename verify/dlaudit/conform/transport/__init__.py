"""One call to foreign code: in this process, or over the line protocol."""

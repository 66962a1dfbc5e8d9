"""Jobs that read and write tags, apart from the scan."""

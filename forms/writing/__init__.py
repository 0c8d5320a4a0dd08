"""The workbooks that the desk writes."""

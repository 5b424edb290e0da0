"""The published run, and its reports."""

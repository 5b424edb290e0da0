"""What is worked out on request, outside a run."""

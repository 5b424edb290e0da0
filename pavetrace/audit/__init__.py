"""Closing a period, exporting it for an auditor, and verifying it."""

"""Monetary-unit sampling, with tonnes of CO2e for money. docs/auditor-guide.md gives the method and its limits."""

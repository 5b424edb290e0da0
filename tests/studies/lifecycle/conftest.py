import pytest


@pytest.fixture
def no_forecast(monkeypatch):
    """The crediting SQL takes a moment, and has tests of its own in test_projects.py."""
    monkeypatch.setattr("studies.lifecycle.compare.forecast_credits", lambda *_: None)

import pytest


@pytest.fixture(autouse=True)
def with_examples(examples):
    """Some cases run the manual's decks."""

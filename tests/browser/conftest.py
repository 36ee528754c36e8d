from contextlib import ExitStack
from functools import partial

import pytest

from browser.chromium import launched
from browser.visits import visiting


@pytest.fixture(scope="module")
def chromium():
    # Not for the whole session: while Playwright runs, its event loop keeps out pytest-asyncio's.
    with launched() as browser:
        yield browser


@pytest.fixture
def visit(chromium):
    """`visit(url)` or `visit(url, **PHONE)` gives a page. Each visit is another person's."""
    with ExitStack() as visits:
        visit = partial(visiting, chromium, smooth=False)
        yield lambda url, **options: visits.enter_context(visit(url, **options))

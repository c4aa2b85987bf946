import asyncio
import os
from functools import partial

import pytest

from headwater._core.errors import InputError
from headwater._core.parallel import threads
from headwater.app._jobs import JobError, Workers

ENDLESS = """
import time
from headwater._core.parallel import progress
with progress("counting", 4) as advance:
    time.sleep(0.2)
    advance(1)
    while True:
        time.sleep(1)
"""


@pytest.fixture
def workers():
    made = Workers()
    yield made
    made.close()


def test_a_job_that_never_yields_reports_blocks_nothing_and_can_be_cancelled(workers):
    async def story():
        first, news = await workers.run(os.getpid, print), asyncio.Queue()
        endless = asyncio.create_task(workers.run(partial(exec, ENDLESS, {}), news.put_nowait))
        assert await news.get() == ("counting", 0.25)
        assert await workers.run(os.getpid, print) not in (first, os.getpid())
        endless.cancel()
        await asyncio.wait([endless])
        with pytest.raises(ProcessLookupError):
            os.kill(first, 0)

    asyncio.run(story())


def test_a_failure_is_told_and_the_next_job_runs(workers, capfd):
    async def story():
        with pytest.raises(InputError, match="threads must be"):
            await workers.run(partial(threads, 0), print)
        with pytest.raises(JobError, match=r"itself failed.*ZeroDivisionError"):
            await workers.run(partial(divmod, 1, 0), print)
        with pytest.raises(JobError, match="ended from outside"):
            await workers.run(partial(os._exit, 1), print)
        assert await workers.run(partial(divmod, 7, 2), print) == (3, 1)

    asyncio.run(story())
    assert "Traceback" in capfd.readouterr().err

from ._check import run_check as run_check
from ._result import Check as Check
from ._result import listing_of as listing_of
from ._result import plain_values as plain_values

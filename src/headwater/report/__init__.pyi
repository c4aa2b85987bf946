from ._findings import CAUTION as CAUTION
from ._findings import step_text as step_text
from ._page._build import hide_page as hide_page
from ._page._build import locate_page as locate_page
from ._study._write import write_report as write_report

from ._analysis import PLANTS as PLANTS
from ._analysis import cell_columns as cell_columns
from ._results import Study as Study
from ._results import open_study as open_study
from ._spec import built_in as built_in
from ._spec import read_toml as read_toml
from ._summary import as_csv as as_csv

from ._clock import Clock as Clock
from ._clock import Time as Time
from ._contacts import Contacts as Contacts
from ._contacts import Rows as Rows
from ._contacts import contacts_among as contacts_among
from ._observations import Observations as Observations
from ._observations import as_observations as as_observations
from ._observations import clock_of as clock_of

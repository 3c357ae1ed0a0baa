"""FreightBid from Python: run the engine, read its tables, and bring your own policy.

>>> import freightbid
>>> results = freightbid.run(preset="smoke", policies=["bid_price"])
>>> results["policy_runs"]["policy"].to_pylist()
['bid_price']

Importing the package also registers the Gymnasium environment ``FreightBid-v1``.
"""

from importlib.metadata import version as _version

from freightbid._commands import command, fbb, run
from freightbid._env import FreightBidEnv, FreightBidVectorEnv
from freightbid._policies import Policy
from freightbid._process import EngineError, InputError
from freightbid._results import Results, load

__version__ = _version("freightbid")

__all__ = [
    "EngineError",
    "FreightBidEnv",
    "FreightBidVectorEnv",
    "InputError",
    "Policy",
    "Results",
    "command",
    "fbb",
    "load",
    "run",
]

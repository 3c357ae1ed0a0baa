"""FreightBid from Python: run the engine, read its tables, and bring your own policy.

>>> import freightbid
>>> results = freightbid.run(preset="smoke", policies=["bid_price"])
>>> results["policy_runs"]["policy"].to_pylist()
['bid_price']

Importing the package also registers the Gymnasium environments ``FreightBid-v1``,
``FreightBidDispatch-v1`` and ``FreightBidRoad-v1``.
"""

from importlib import metadata as _metadata

from freightbid._commands import command, fbb, quote, run
from freightbid._env import FreightBidEnv
from freightbid._policies import BatchPolicy, DispatchPolicy, Policy
from freightbid._process import EngineError, InputError
from freightbid._registration import register as _register
from freightbid._results import Results, load
from freightbid._vector_env import FreightBidVectorEnv

try:
    __version__ = _metadata.version("freightbid")
except _metadata.PackageNotFoundError:  # a checkout on PYTHONPATH, not installed
    __version__ = "0+unknown"
_register()

__all__ = [
    "BatchPolicy",
    "DispatchPolicy",
    "EngineError",
    "FreightBidEnv",
    "FreightBidVectorEnv",
    "InputError",
    "Policy",
    "Results",
    "command",
    "fbb",
    "load",
    "quote",
    "run",
]

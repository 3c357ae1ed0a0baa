"""The environments' ids."""

import gymnasium


def register() -> None:
    # The number rises with the engine's stream version, and with any change to observations or rewards.
    environments = {
        "FreightBid-v1": {},
        "FreightBidDispatch-v1": {"dispatch": "free"},
        "FreightBidRoad-v1": {"config": "road"},
    }
    for name, options in environments.items():
        gymnasium.register(
            name,
            entry_point="freightbid:FreightBidEnv",
            vector_entry_point="freightbid:FreightBidVectorEnv",
            kwargs=options,
        )

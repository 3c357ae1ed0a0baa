"""A policy for --policy-cmd: the last idle trucks of a market are kept for good loads.

fbb run --preset smoke --policy-cmd "reserve=python3 examples/python-policy/policy.py"
"""

import json
import sys

RESERVE_DOLLARS = 1500  # what a load must earn to take a market's last idle truck


def main() -> None:
    values: dict[str, float] = {}
    for line in sys.stdin:
        message = json.loads(line)
        if message["type"] == "start":
            values = message["market_values"]
        elif message["type"] == "tender":
            moved = values[message["destination_state"]] - values[message["origin_state"]]
            hurdle = RESERVE_DOLLARS / max(message["idle_at_origin"], 1)
            accept = message["feasible"] and message["profit"] + moved >= hurdle
            print(json.dumps({"accept": accept}), flush=True)


if __name__ == "__main__":
    main()

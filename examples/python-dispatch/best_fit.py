"""A policy for --policy-cmd that picks the truck.

It gives a load to the truck that it ties up for the least time, if the load pays enough for that.

fbb run --dispatch free --policy-cmd "best_fit=python3 examples/python-dispatch/best_fit.py"
"""

import json
import sys
from typing import Any

DOLLARS_PER_HOUR = 30  # what a truck's time is worth


def decide(tender: dict[str, Any], values: dict[str, float]) -> dict[str, Any]:
    def tied_up(truck: dict[str, Any]) -> float:
        return float(truck["after"]["available_time"] - max(truck["available_time"], tender["hour"]))

    if not tender["candidates"]:
        return {"accept": False}
    truck = min(tender["candidates"], key=tied_up)
    moved = values[tender["destination_state"]] - values[tender["origin_state"]]
    score = tender["profit"] + moved - DOLLARS_PER_HOUR * tied_up(truck)
    return {"accept": score >= 0, "truck_id": truck["truck_id"], "break_even_price": tender["price"] - score}


def main() -> None:
    values: dict[str, float] = {}
    for line in sys.stdin:
        message = json.loads(line)
        if message["type"] == "start":
            if message.get("dispatch") != "free":
                sys.exit("this policy picks the truck; use --dispatch free")
            values = message["market_values"]
        elif message["type"] == "tender":
            print(json.dumps(decide(message, values)), flush=True)


if __name__ == "__main__":
    main()

"""The messages that a function gets, made of what fbb packs in internal/bridge/program/packed.go."""

import json
import struct
from typing import Any

_UNNAMED = 15  # the values that come before the legend's numbers


class Messages:
    """Those of one episode, which equal a program's."""

    def __init__(self, start: dict[str, Any]) -> None:
        legend = start.pop("legend")
        self.start, self._numbers, self._markets = start, legend["numbers"], legend["markets"]
        self._outcomes, self._trucks = legend["outcomes"], legend["trucks"]
        self._legal = "hos" in start
        keys = ["type", "load_id", "origin_state", "destination_state", *self._numbers]
        keys += ["feasible", "idle_at_origin", "previous", "features"]
        self._blank: dict[str, Any] = {**dict.fromkeys(keys), "type": "tender", "episode": start}
        self.turn_over()

    def turn_over(self) -> None:
        """Frees the last message and makes room for the next, which is best done while fbb is at work."""
        self._message = self._blank.copy()

    def fill(self, extras: str, data: bytes) -> dict[str, Any]:
        message, count = self._message, _UNNAMED + len(self._numbers)
        letters = len(data) - 9 * count
        values = struct.unpack_from(b"<" + data[letters : letters + count], data, letters + count)
        message["load_id"], origin, destination, feasible, message["idle_at_origin"] = values[:5]
        message["origin_state"], message["destination_state"] = (
            self._markets[origin],
            self._markets[destination],
        )
        message["feasible"], message["previous"] = feasible == 1, self._previous(*values[5:_UNNAMED])
        message.update(zip(self._numbers, values[_UNNAMED:]))  # noqa: B905 - a keyword slows it by half
        message["features"] = memoryview(data)[:letters].cast("f").tolist()
        if extras != "{}\n":
            message.update(json.loads(extras))
        return message

    def _previous(
        self, load: int, outcome: int, reward: float, truck: int, market: int, *clocks: float
    ) -> dict[str, Any] | None:
        if outcome < 0:
            return None
        shown = None
        if truck >= 0:
            shown = {
                "truck_id": self._trucks[truck],
                "state": self._markets[market],
                "available_time": clocks[0],
                "drive_used_hours": clocks[1],
                "duty_used_hours": clocks[2],
            }
            if self._legal:
                shown["drive_since_break_hours"], shown["duty_since_restart_hours"] = clocks[3:]
        return {"load_id": load, "outcome": self._outcomes[outcome], "reward": reward, "truck": shown}

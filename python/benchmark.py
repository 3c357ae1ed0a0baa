"""Prints the environment's steps per second, accepting whatever is feasible.

python python/benchmark.py [demo|published|DIR]
"""

import sys
import time

import freightbid

SECONDS = 2.0
SEED = 20260507


def single(data: str) -> float:
    with freightbid.FreightBidEnv(data=data, workers=1) as env:
        feasible = env.feature_names.index("feasible")
        steps, start = 0, time.perf_counter()
        while (elapsed := time.perf_counter() - start) < SECONDS:
            observation, _ = env.reset(seed=SEED + steps)
            done = False
            while not done:
                observation, _, done, _, _ = env.step(int(observation[feasible]))
                steps += 1
    return steps / elapsed


def vector(data: str, episodes: int, workers: int, dispatch: str = "rule") -> float:
    envs = freightbid.FreightBidVectorEnv(episodes, data=data, workers=workers, dispatch=dispatch)
    feasible = envs.feature_names.index("feasible")
    steps, start = 0, time.perf_counter()
    observations, _ = envs.reset(seed=SEED)
    while (elapsed := time.perf_counter() - start) < SECONDS:
        observations, _, _, _, info = envs.step(observations[:, feasible] > 0)
        steps += int(info["_outcome"].sum())  # a step that starts an episode decides nothing
    envs.close()
    return steps / elapsed


def main() -> None:
    data = sys.argv[1] if len(sys.argv) > 1 else "demo"
    print(f"{single(data):12,.0f}  single")
    for episodes, workers in [(16, 1), (256, 1), (1024, 1), (1024, 2)]:
        print(f"{vector(data, episodes, workers):12,.0f}  {episodes} episodes, workers={workers}")
    print(f"{vector(data, 256, 1, 'free'):12,.0f}  256 episodes, workers=1, free dispatch")


if __name__ == "__main__":
    main()

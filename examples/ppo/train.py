"""Trains PPO on the environment, and scores it beside built-in policies on the same seeds.

pip install stable-baselines3 sb3-contrib
python examples/ppo/train.py                    # accept or reject, with PPO
python examples/ppo/train.py --dispatch free    # pick the truck too, with MaskablePPO
"""

import argparse
import time
from typing import Any

import gymnasium
import numpy as np
import torch
from numpy.typing import NDArray
from one_engine import OneEngine
from sb3_contrib import MaskablePPO
from stable_baselines3 import PPO
from stable_baselines3.common.vec_env import VecNormalize

import freightbid

IDS = {"rule": "FreightBid-v1", "free": "FreightBidDispatch-v1"}
BUILT_IN = ["accept_all_feasible", "bid_price", "surrogate_linear", "rollout_teacher"]
# A load ties its truck up for hundreds of tenders, so the usual 0.99 would not see its cost.
DISCOUNT = 0.998


def train(dispatch: str, steps: int, world: dict[str, Any]) -> tuple[Any, VecNormalize]:
    # Dollars, hours and flags differ by orders of magnitude, which a net needs scaled away.
    envs = VecNormalize(OneEngine(IDS[dispatch], 64, **world), gamma=DISCOUNT)
    algorithm = MaskablePPO if dispatch == "free" else PPO
    model = algorithm(
        "MlpPolicy", envs, gamma=DISCOUNT, n_steps=256, batch_size=1024, n_epochs=5, seed=0, device="cpu"
    )
    model.learn(steps)
    envs.close()
    return model, envs


def score(
    model: Any, scaling: VecNormalize, dispatch: str, seeds: list[int], world: dict[str, Any]
) -> NDArray[Any]:
    """Returns the profit of each seed's episode."""
    envs: Any = gymnasium.make_vec(IDS[dispatch], num_envs=len(seeds), **world)
    observations, _ = envs.reset(seed=seeds)
    profits = np.full(len(seeds), np.nan)
    while np.isnan(profits).any():
        masks = {"action_masks": envs.action_masks()} if dispatch == "free" else {}
        actions, _ = model.predict(scaling.normalize_obs(observations), deterministic=True, **masks)
        observations, _, done, _, info = envs.step(actions)
        profits = np.where(done & np.isnan(profits), info["profit"], profits)
    envs.close()
    return profits


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--dispatch", choices=IDS, default="rule")
    parser.add_argument("--steps", type=int, default=1_500_000)
    parser.add_argument("--scenario", default="tight")
    parser.add_argument("--data", default="demo")
    parser.add_argument("--first-seed", type=int, default=70_000_001, help="of those to score on")
    parser.add_argument("--seed-count", type=int, default=20)
    args = parser.parse_args()
    world = {"scenario": args.scenario, "data": args.data, "workers": 1}

    results = freightbid.run(
        scenarios=args.scenario,
        data=args.data,
        first_seed=args.first_seed,
        seed_count=args.seed_count,
        policies=BUILT_IN,
    )
    runs = results["policy_runs"].to_pylist()
    profits = {name: np.array([run["profit"] for run in runs if run["policy"] == name]) for name in BUILT_IN}
    seeds = [run["eval_seed"] for run in runs if run["policy"] == BUILT_IN[0]]

    torch.set_num_threads(1)  # the net is too small to gain from more
    start = time.process_time()
    model, scaling = train(args.dispatch, args.steps, world)
    print(f"{model.num_timesteps:,} steps took {time.process_time() - start:.0f} CPU seconds in Python")
    ours = profits[type(model).__name__] = score(model, scaling, args.dispatch, seeds, world)

    print(f"{'policy':<20}{'mean profit':>12}{'of teacher':>12}{'seeds on which PPO earns more':>32}")
    for name, profit in profits.items():
        share = np.mean(profit / profits["rollout_teacher"])
        wins = "" if profit is ours else f"{np.sum(ours > profit)} of {len(seeds)}"
        print(f"{name:<20}{profit.mean():>12,.0f}{share:>12.1%}{wins:>32}")


if __name__ == "__main__":
    main()

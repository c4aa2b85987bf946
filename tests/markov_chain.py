"""SIR in continuous time, exactly: the matrix exponential over every state of a tiny graph."""

import itertools

import numpy as np
from scipy.linalg import expm


def state_probabilities(graph, model):
    """For each source, the probability of each string of S, I and R at the model's duration."""
    states = ["".join(state) for state in itertools.product("SIR", repeat=len(graph))]
    number = {state: k for k, state in enumerate(states)}
    rates = np.zeros((len(states), len(states)))
    for state in states:
        for node, now in enumerate(state):
            if now != "R":
                pressure = sum(state[other] == "I" for other in graph[node])
                rate = model.infection * pressure if now == "S" else model.recovery
                after = state[:node] + {"S": "I", "I": "R"}[now] + state[node + 1 :]
                rates[number[state], number[after]] += rate
                rates[number[state], number[state]] -= rate
    chances = expm(rates * (model.duration or 200 / model.recovery))
    starts = ["S" * node + "I" + "S" * (len(graph) - node - 1) for node in range(len(graph))]
    return [dict(zip(states, chances[number[start]], strict=True)) for start in starts]

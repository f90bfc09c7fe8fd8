"""Breeding for `ga` where a plan's cost is a plain sum over its pairs: cycle crossover, and chains of swaps.

In that case these end about three times nearer the optimum than the operators in `team_breeding`, in the same time.
"""

import numpy as np
from numpy.random import Generator

from crewmatch.model.arrays import Floats, Ints
from crewmatch.solvers.engines.evolution import tournament
from crewmatch.solvers.engines.permutations import Breed, Encoding
from crewmatch.solvers.problem import Problem

_CANDIDATES = 64  # seats that a steward may ask for, the attractive ones several times
_CANDIDATES_TRIED = 4  # of those, how many are looked at for each link of a chain
_GENES_COMPETING = 6  # genes that compete for each mutation
_LINKS = 11  # the most swaps in one chain
_BLUR = 1 / 60  # of the spread of costs: differences smaller than this count as about equal
_CANDIDATE_SPREAD = 1.5  # times the blur: a seat that is dearer by so much is listed e times less often
_SINKHORN_SCALES = 6  # from the whole spread of costs down to the blur, as a fine scale alone converges slowly
_SINKHORN_STEPS = 20  # at each scale. The surcharges only steer the search, so they need not be exact
_LEAST_LIKING = 1e-30  # which keeps a seat that nobody likes from causing a division by zero


def breeder(problem: Problem, encoding: Encoding, rng: Generator) -> Breed:
    """Return the function that makes each generation from the one before."""
    real = encoding.cost[: len(encoding.rows)]
    blur = max(float(real[real < encoding.penalty].std()), 1) * _BLUR
    adjusted_cost = _demand_adjusted_costs(encoding, blur)
    candidates = _candidate_seats(adjusted_cost, encoding.kind, _CANDIDATE_SPREAD * blur)

    def breed(population: Ints, costs: Floats) -> Ints:
        """Return the next generation, individuals by positions, by tournament, cycle crossover and chains of swaps."""
        mates = tournament(costs, rng)
        crossing = np.flatnonzero(rng.random(len(population)) < problem.settings.crossover)
        children = population.copy()
        children[crossing] = cycle_crossover(encoding, population[crossing], population[mates[crossing]])
        # Each mutation strikes the worst placed of a few genes.
        genes = rng.integers(
            children.size, size=(_GENES_COMPETING, rng.binomial(children.size, problem.settings.mutation))
        )
        regret = adjusted_cost[genes % len(adjusted_cost), encoding.kind[children.ravel()[genes]]]
        starts = genes[regret.argmax(axis=0), np.arange(genes.shape[1])]
        chains, changes = _build_chains(children, starts, encoding.kind, adjusted_cost, candidates, rng)
        # Letting slightly worse chains through keeps the population varied.
        _apply_chains(children, chains, changes, tolerance=blur)
        return children

    return breed


def _demand_adjusted_costs(encoding: Encoding, blur: float) -> Floats:
    """Return costs, positions by kinds of seat, with a surcharge on sought-after chiefs from Sinkhorn scaling.

    Every plan pays the same surcharges in total, so their order is unchanged. But where people agree
    on who is best, they no longer all ask for the same few seats.
    """
    kinds, seats = np.unique(encoding.kind, return_counts=True)
    cost = encoding.cost[:, kinds]
    for scale in np.geomspace(blur / _BLUR, blur, _SINKHORN_SCALES):
        liking = np.exp((cost.min(axis=1, keepdims=True) - cost) / scale) + _LEAST_LIKING
        supply = np.ones(len(seats))
        for _ in range(_SINKHORN_STEPS):
            # einsum, because a threaded matrix product crawls when visitors share the cores.
            supply = seats / np.einsum("i,ij->j", 1 / np.einsum("ij,j->i", liking, supply), liking)
        cost = cost - scale * np.log(supply / seats)
    adjusted_cost = np.full(encoding.cost.shape, np.inf)
    adjusted_cost[:, kinds] = cost - cost.min(axis=1, keepdims=True)
    return adjusted_cost


def _candidate_seats(adjusted_cost: Floats, kind: Ints, spread: float) -> Ints:
    """Return the seats that mutation may offer each position, the cheap ones repeated: positions by candidates.

    Seats of one kind are neighbours, and alike.
    """
    kinds, seats = np.unique(kind, return_counts=True)
    quantiles, edges = (np.arange(_CANDIDATES) + 0.5) / _CANDIDATES, np.append(0, seats.cumsum())
    odds = np.pad(np.exp(-adjusted_cost[:, kinds] / spread) * seats, ((0, 0), (1, 0))).cumsum(axis=1)
    return np.array([np.interp(quantiles * each[-1], each, edges).astype(np.int64) for each in odds])


def cycle_crossover(encoding: Encoding, mothers: Ints, fathers: Ints) -> Ints:
    """Cross pairs of permutations: on each cycle where the two differ, take the cheaper parent's seats.

    Parents and children are individuals by positions. No repair is needed.
    """
    size, length = mothers.shape
    differ = np.flatnonzero(mothers != fathers)
    individual, position = np.divmod(differ, length)
    ours, theirs = mothers.ravel()[differ], fathers.ravel()[differ]
    holder = np.empty(size * length, dtype=np.int64)
    holder[individual * length + ours] = np.arange(len(differ))
    following = holder[individual * length + theirs]
    # Label each cycle by its lowest member, doubling the stride each round.
    cycle = np.arange(len(differ))
    while ((lowest := np.minimum(cycle, cycle[following])) != cycle).any():
        cycle, following = lowest, following[following]
    saving = encoding.cost[position, encoding.kind[ours]] - encoding.cost[position, encoding.kind[theirs]]
    taken = np.bincount(cycle, saving)[cycle] >= 0
    children = mothers.copy()
    children.ravel()[differ[taken]] = theirs[taken]
    return children


def _build_chains(
    population: Ints, starts: Ints, kind: Ints, adjusted_cost: Floats, candidates: Ints, rng: Generator
) -> tuple[Ints, Floats]:
    """Build a chain of swaps from each mutating gene: a steward takes a candidate seat, whose holder does the same.

    Returns the genes along each chain, as (links + 1) by chains, and as links by chains the change in cost if the
    steward who has just been ousted takes the first one's seat.
    """
    size, length = population.shape
    holder = np.empty(population.size, dtype=np.int64)
    holder[population + np.arange(size)[:, None] * length] = np.arange(length)
    cost, width = adjusted_cost.ravel(), adjusted_cost.shape[1]
    offset, each = starts - starts % length, np.arange(len(starts))
    path = np.empty((_LINKS + 1, len(starts)), dtype=np.int64)
    path[0] = starts - offset
    first = vacated = kind[population.ravel()[starts]]
    so_far = -cost[path[0] * width + first]
    changes = np.empty((_LINKS, len(starts)))
    for link in range(_LINKS):
        seats = candidates[path[link], rng.integers(_CANDIDATES, size=(_CANDIDATES_TRIED, len(starts)))]
        ousted, kinds = holder[offset + seats], kind[seats]
        change = cost[path[link] * width + kinds] - cost[ousted * width + kinds]
        change[(kinds == vacated) | (ousted == path[: link + 1, None]).any(axis=0)] = np.inf
        pick = change.argmin(axis=0)
        path[link + 1], vacated = ousted[pick, each], kinds[pick, each]
        so_far = so_far + change[pick, each]
        changes[link] = so_far + cost[path[link + 1] * width + first]
    return path + offset, changes


def _apply_chains(population: Ints, chains: Ints, changes: Floats, tolerance: float) -> None:
    """Carry out each chain up to its best link, in place. Of two chains that share a gene, the better wins."""
    best = changes.min(axis=0)
    kept = np.flatnonzero(best <= tolerance)
    kept = kept[np.argsort(best[kept], kind="stable")]
    chains, last = chains[:, kept], changes[:, kept].argmin(axis=0) + 1
    links = np.arange(_LINKS + 1)[:, None]
    used = links <= last
    number = np.broadcast_to(np.arange(len(kept)), chains.shape)
    claimed = np.full(population.size, len(kept))
    np.minimum.at(claimed, chains[used], number[used])
    used &= ((claimed[chains] == number) | ~used).all(axis=0)
    sources = np.where(links == last, chains[0], np.roll(chains, -1, axis=0))
    genes = population.ravel()
    genes[chains[used]] = genes[sources[used]]

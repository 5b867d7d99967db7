"""Scoring all of a node's children under a variant."""

import math

import numpy as np

from games.bits import larger, natural, pick, prefetch
from games.jit import helper
from mcts.search.formulas import prior_of, score_terms
from mcts.search.settings import MOVER, Plan
from mcts.search.solver import is_proven
from mcts.search.tree import CHANCE_NODE, ROOT, Tree, child_at
from mcts.search.variants.program import (
    BETA,
    EXPLOIT,
    EXPLORE,
    PARENT,
    PRIOR,
    SHARED_MEAN,
    SHARED_VISITS,
    VISITS,
    Floats,
    N,
    Q,
    W,
    run,
)
from mcts.search.variants.variant import (
    AMAF_SUM,
    AMAF_VISITS,
    COUNTED,
    SLOT,
    SLOT_SUM,
    SLOT_VISITS,
    Variant,
)

LOWEST = -1e15  # what a term of minus infinity counts as


@helper
def best_by_variant(tree: Tree, plan: Plan, variant: Variant, node: int, now: int) -> int:
    count = tree.nodes[node].children
    if count == 1:
        return child_at(tree, node, 0)
    work_out(tree, plan, variant, node, count)
    best, is_finite = highest(variant, variant.exploit, count)
    if plan.solver or not is_finite:
        settle_terms(tree, plan, variant, node, count, now)
        best, _ = highest(variant, EXPLOIT, count)
    return child_at(tree, node, best)


@helper
def highest(variant: Variant, exploit: int, count: int) -> tuple[int, bool]:
    best, best_score, size = 0, -math.inf, 0.0
    for index in range(count):
        first = variant.registers[at(variant, exploit, index)]
        second = variant.registers[at(variant, EXPLORE, index)]
        best = int(pick(first + second > best_score, index, best))
        best_score, size = larger(first + second, best_score), size + (abs(first) + abs(second))
    return best, size < -LOWEST


@helper
def fill_terms(
    tree: Tree, plan: Plan, variant: Variant | None, node: int, now: int, terms: Floats
) -> None:
    """`exploit` and `explore` for as many of a node's children as `terms` has rows."""
    if variant is not None and tree.nodes[node].kind != CHANCE_NODE:
        work_out(tree, plan, variant, node, len(terms))
        settle_terms(tree, plan, variant, node, len(terms), now)
        for index in range(len(terms)):
            terms[index, 0] = variant.registers[at(variant, EXPLOIT, index)]
            terms[index, 1] = variant.registers[at(variant, EXPLORE, index)]
        return
    for index in range(len(terms)):
        child = child_at(tree, node, index)
        terms[index, 0], terms[index, 1] = score_terms(tree, plan, node, child, now)


@helper
def work_out(tree: Tree, plan: Plan, variant: Variant, node: int, count: int) -> None:
    """Fill the registers for a node's first `count` children, and run the formula on them."""
    registers, first = variant.registers, natural(tree.nodes[node].links)
    draw = (plan.loss + plan.win) / (2 * plan.unit)
    for index in range(count):
        row = tree.nodes[natural(tree.links[first + index])]
        mean = row.value_sum / (row.visits * plan.unit)
        registers[at(variant, Q, index)] = mean if row.visits else draw
        registers[at(variant, VISITS, index)] = row.visits
        prefetch(tree.links, row.links)
    for index in range(count if variant.needs_all else 0):
        child = child_at(tree, node, index)
        registers[at(variant, W, index)] = tree.nodes[child].value_sum / plan.unit
        registers[at(variant, PRIOR, index)] = prior_of(tree, plan, node, child)
    if not math.isnan(variant.first_play):
        set_first_play(tree, plan, variant, node, count)
    if len(variant.shared):
        share_means(tree, plan, variant, node, count)
    if variant.k:
        blend_in_amaf(tree, plan, variant, node, count)
    registers[at(variant, PARENT, N)] = tree.nodes[node].visits
    run(variant.code, registers, count, plan.roots)


@helper
def settle_terms(tree: Tree, plan: Plan, variant: Variant, node: int, count: int, now: int) -> None:
    """Leave in `EXPLOIT` and `EXPLORE` what counts, also for a proven child or an odd result."""
    registers = variant.registers
    for index in range(count):
        registers[at(variant, EXPLOIT, index)] = registers[at(variant, variant.exploit, index)]
        settle(variant, index)
    for index in range(count if plan.solver else 0):
        child = child_at(tree, node, index)
        if is_proven(tree, child, now):
            proof = tree.proofs[child, tree.nodes[child].player] / plan.unit
            registers[at(variant, EXPLOIT, index)] = proof
            registers[at(variant, EXPLORE, index)] = 0


@helper
def at(variant: Variant, register: int, index: int) -> np.uint64:
    return np.uint64(register * variant.width + index)


@helper
def set_mean(variant: Variant, index: int, mean: float) -> None:
    variant.registers[at(variant, Q, index)] = mean
    variant.registers[at(variant, W, index)] = mean * variant.registers[at(variant, VISITS, index)]


@helper
def settle(variant: Variant, index: int) -> None:
    """A term that is no number is infinite for an unvisited child, and 0 for any other."""
    registers, is_infinite = variant.registers, False
    for register in (EXPLOIT, EXPLORE):
        term = registers[at(variant, register, index)]
        if math.isnan(term):
            term = 0.0 if registers[at(variant, VISITS, index)] else math.inf
        is_infinite |= term > -LOWEST
        registers[at(variant, register, index)] = 0 if term > -LOWEST else max(term, LOWEST)
    if is_infinite:
        registers[at(variant, EXPLORE, index)] = math.inf


@helper
def set_first_play(tree: Tree, plan: Plan, variant: Variant, node: int, count: int) -> None:
    """An unvisited child takes its parent's value, less for all the prior that has been tried."""
    registers, row, tried = variant.registers, tree.nodes[node], 0.0
    value = row.value_sum / row.visits if row.visits else (plan.loss + plan.win) / 2
    if len(tree.rewards) and node != ROOT and row.visits:  # without the move that led here
        value = (value - tree.rewards[node, row.player]) / plan.discount if plan.discount else 0.0
    if plan.viewpoint == MOVER and row.player != tree.nodes[child_at(tree, node, 0)].player:
        value = plan.loss + plan.win - value
    for index in range(count):
        tried += registers[at(variant, PRIOR, index)] * (registers[at(variant, VISITS, index)] > 0)
    for index in range(count):
        if registers[at(variant, VISITS, index)] == 0:
            set_mean(variant, index, value / plan.unit - variant.first_play * math.sqrt(tried))


@helper
def share_means(tree: Tree, plan: Plan, variant: Variant, node: int, count: int) -> None:
    """Virtual loss is the node's own, and is not shared."""
    for index in range(count):
        child, visits = child_at(tree, node, index), 0
        if variant.shared[child, COUNTED]:
            slot = variant.shared[child, SLOT]
            visits, total = variant.shared[slot, SLOT_VISITS], variant.shared[slot, SLOT_SUM]
            virtual = tree.nodes[child].visits - variant.shared[child, COUNTED]
            mean = (total + virtual * plan.loss) / ((visits + virtual) * plan.unit)
            variant.registers[at(variant, SHARED_MEAN, index)] = mean
            set_mean(variant, index, mean)
        variant.registers[at(variant, SHARED_VISITS, index)] = visits


@helper
def blend_in_amaf(tree: Tree, plan: Plan, variant: Variant, node: int, count: int) -> None:
    """Q becomes (1 - beta) * Q + beta * the all-moves-as-first mean, where there is one."""
    beta = math.sqrt(variant.k / (3 * tree.nodes[node].visits + variant.k))
    variant.registers[at(variant, BETA, 0)] = beta
    for index in range(count):
        child = child_at(tree, node, index)
        if variant.amaf[child, AMAF_VISITS]:
            amaf = variant.amaf[child, AMAF_SUM] / (variant.amaf[child, AMAF_VISITS] * plan.unit)
            own = variant.registers[at(variant, Q, index)]
            set_mean(variant, index, (1 - beta) * own + beta * amaf)

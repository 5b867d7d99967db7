"""A formula as a list of instructions, each of which works on all of a node's children at once."""

import numpy as np
from numpy.typing import NDArray

from games.bits import natural
from games.jit import helper
from games.protocol import Ints
from mcts.search.expressions import NUMBER, Expression
from mcts.search.roots import LISTED, LOGARITHM

Floats = NDArray[np.float64]

# Registers lie side by side in one array, each as wide as a node may have children. The first hold
# the figures, then what step records show. `PARENT` has N and c, and after them all else that is
# the same for every child.
Q, W, VISITS, PRIOR, SHARED_VISITS, SHARED_MEAN, BETA, EXPLOIT, EXPLORE, PARENT = range(10)
N, C = range(2)
ADD, SUBTRACT, MULTIPLY, DIVIDE, POWER, LEAST, GREATEST = range(7)
NEGATE, ROOT_OF, LOG, EXP, ABS, FLOOR, TRUNC, COPY = range(7, 15)
# An instruction's columns. A step of 0 reads one number for all children, or writes just one.
OPERATION, TARGET, TARGET_STEP, LEFT, LEFT_STEP, RIGHT, RIGHT_STEP = range(7)

_OPERATIONS = {"+": ADD, "-": SUBTRACT, "*": MULTIPLY, "/": DIVIDE, "^": POWER, "negate": NEGATE}
_OPERATIONS |= {"min": LEAST, "max": GREATEST, "sqrt": ROOT_OF, "ln": LOG, "log": LOG, "exp": EXP}
_OPERATIONS |= {"abs": ABS, "floor": FLOOR, "trunc": TRUNC}
_BY_CHILD = {"Q": Q, "W": W, "n": VISITS, "P": PRIOR}


def assemble(formula: Expression, c: float, width: int) -> tuple[Ints, Floats, int]:
    """Instructions, registers with the constants set, and the one that gets the first term."""
    code, shared = list[list[int]](), [0.0, c]
    first_free = PARENT * width + len(list(formula.parts())) + 4
    spare = [first_free]

    def place(term: Expression, target: int | None = None) -> tuple[int, int]:
        if term.args:
            operands = [place(each) for each in term.args]
            operation = _OPERATIONS[term.op]
        else:
            operation, operands = COPY, [figure(term)]
            if target is None:
                return operands[0]
        step = int(target is not None or any(each[1] for each in operands))
        if target is None and step:
            target = spare[-1]
            spare.append(target + width)
        elif target is None:
            target = constant(0)
        code.append([operation, target, step, *operands[0], *operands[-1]])
        return target, step

    def constant(value: float) -> int:
        shared.append(value)
        return PARENT * width + len(shared) - 1

    def figure(term: Expression) -> tuple[int, int]:
        if term.op in _BY_CHILD:
            return _BY_CHILD[term.op] * width, 1
        if term.op == NUMBER:
            return constant(term.value), 0
        return PARENT * width + (N if term.op == "N" else C), 0

    exploit, explore = formula.terms()
    if exploit.op not in _BY_CHILD:
        place(exploit, EXPLOIT * width)
    place(explore, EXPLORE * width)
    registers = np.zeros(spare[-1])
    registers[PARENT * width :][: len(shared)] = shared
    return np.array(code, np.int64), registers, _BY_CHILD.get(exploit.op, EXPLOIT)


@helper
def run(code: Ints, registers: Floats, children: int, roots: Floats) -> None:
    for line in range(len(code)):
        operation, target = code[line, OPERATION], natural(code[line, TARGET])
        a, b = natural(code[line, LEFT]), natural(code[line, RIGHT])
        a_step, b_step = code[line, LEFT_STEP] & 1, code[line, RIGHT_STEP] & 1
        if not code[line, TARGET_STEP]:
            registers[target] = apply(operation, registers[a], registers[b], roots)
        # The usual operations have loops of their own, which need not ask each time what to do.
        elif operation == MULTIPLY:
            for index in range(children):
                x, y = registers[a + index * a_step], registers[b + index * b_step]
                registers[target + index] = x * y
        elif operation == DIVIDE:
            for index in range(children):
                x, y = registers[a + index * a_step], registers[b + index * b_step]
                registers[target + index] = x / y
        elif operation == ROOT_OF:
            for index in range(children):
                registers[target + index] = np.sqrt(registers[a + index * a_step])
        else:
            for index in range(children):
                x, y = registers[a + index * a_step], registers[b + index * b_step]
                registers[target + index] = apply(operation, x, y, roots)


@helper
def logarithm(roots: Floats, x: float) -> float:
    is_listed = 1 <= x < LISTED and int(x) == x
    return float(roots[LOGARITHM * LISTED + natural(int(x))] if is_listed else np.log(x))


@helper
def apply(operation: int, x: float, y: float, roots: Floats) -> float:
    if operation in (LOG, ROOT_OF):
        return logarithm(roots, x) if operation == LOG else float(np.sqrt(x))
    if operation in (MULTIPLY, DIVIDE):
        return x * y if operation == MULTIPLY else x / y
    if operation in (ADD, SUBTRACT):
        return x + y if operation == ADD else x - y
    if operation in (LEAST, GREATEST):
        return float(np.minimum(x, y) if operation == LEAST else np.maximum(x, y))
    if operation == EXP:
        return float(np.exp(x))
    if operation in (FLOOR, TRUNC):
        return float(np.floor(x) if operation == FLOOR else np.trunc(x))
    if operation in (NEGATE, ABS):
        return -x if operation == NEGATE else abs(x)
    return float(np.power(x, y)) if operation == POWER else x

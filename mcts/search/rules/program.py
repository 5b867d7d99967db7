"""A formula as a list of instructions, each of which works on all of a node's children at once.

It uses NumPy's functions, since they give an infinity or a NaN where Python's would raise an error.
"""

import numpy as np

from games.compiling.block import FloatRows, Floats, IntRows
from games.jit import helper
from mcts.search.expressions import NUMBER, Expression
from mcts.search.plan import EXPLOIT, EXPLORE, PRIOR, VISITS, Plan, Q, W
from mcts.search.tables import LISTED

# The registers are the plan's sheet, read row after row. From row `PARENT` on it has N and c, then
# all else that is the same for every child, then a row for each intermediate result.
PARENT = PRIOR + 1
N, C = range(2)
ADD, SUBTRACT, MULTIPLY, DIVIDE, POWER, LEAST, GREATEST = range(7)
NEGATE, ROOT_OF, LOG, EXP, ABS, FLOOR, TRUNC, COPY = range(7, 15)
# An instruction's columns. A step of 0 reads one number for all children, or writes just one.
OPERATION, TARGET, TARGET_STEP, LEFT, LEFT_STEP, RIGHT, RIGHT_STEP = range(7)

_OPERATIONS = {"+": ADD, "-": SUBTRACT, "*": MULTIPLY, "/": DIVIDE, "^": POWER, "negate": NEGATE}
_OPERATIONS |= {"min": LEAST, "max": GREATEST, "sqrt": ROOT_OF, "ln": LOG, "log": LOG, "exp": EXP}
_OPERATIONS |= {"abs": ABS, "floor": FLOOR, "trunc": TRUNC}
_BY_CHILD = {"Q": Q, "W": W, "n": VISITS, "P": PRIOR}


def assemble(formula: Expression, c: float, width: int) -> tuple[IntRows, FloatRows]:
    """Instructions, and a sheet for so many children with the constants set."""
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
    place(exploit, EXPLOIT * width)
    place(explore, EXPLORE * width)
    registers = np.zeros((spare[-1] // width + 1) * width)
    registers[PARENT * width :][: len(shared)] = shared
    return np.array(code, np.int64), registers.reshape(-1, width)


@helper
def run(code: IntRows, registers: Floats, plan: Plan, visits: int, children: int) -> None:
    plan.sheet[PARENT, N] = visits
    for line in range(len(code)):
        operation, target = code[line, OPERATION], code[line, TARGET]
        a, b = code[line, LEFT], code[line, RIGHT]
        a_step, b_step = code[line, LEFT_STEP], code[line, RIGHT_STEP]
        if not code[line, TARGET_STEP]:
            registers[target] = work_out(operation, registers[a], registers[b], plan)
        # The usual operations have loops of their own, which need not ask each time what to do.
        elif operation == MULTIPLY:
            for index in range(children):
                x, y = registers[a + index * a_step], registers[b + index * b_step]
                registers[target + index] = x * y
        elif operation == DIVIDE:
            for index in range(children):
                x, y = registers[a + index * a_step], registers[b + index * b_step]
                registers[target + index] = np.divide(x, y)
        elif operation == COPY:
            for index in range(children):
                registers[target + index] = registers[a + index * a_step]
        elif operation == ROOT_OF:
            for index in range(children):
                registers[target + index] = np.sqrt(registers[a + index * a_step])
        else:
            for index in range(children):
                x, y = registers[a + index * a_step], registers[b + index * b_step]
                registers[target + index] = work_out(operation, x, y, plan)


@helper
def logarithm(plan: Plan, x: float) -> float:
    is_listed = 1 <= x < LISTED and int(x) == x
    return float(plan.logs[int(x)] if is_listed else np.log(x))


@helper
def work_out(operation: int, x: float, y: float, plan: Plan) -> float:
    if operation in (LOG, ROOT_OF):
        return logarithm(plan, x) if operation == LOG else float(np.sqrt(x))
    if operation in (MULTIPLY, DIVIDE):
        return x * y if operation == MULTIPLY else float(np.divide(x, y))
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

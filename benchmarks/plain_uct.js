// A textbook UCT on typed arrays, as a web demo would have it. Only `benchmarks.engines` runs it.
// It keeps no journal, and so cannot be rewound.
//
// A state is an Int8Array or Int16Array that starts with the player to move (1 or 2, and 0 at the
// end) and the winner. `play` changes it in place, and `legal` lists its moves and counts them.

const [TO_PLAY, WINNER, OWN] = [0, 1, 2];

const randomBelow = (count) => Math.floor(Math.random() * count);

/** Tic-tac-toe and Connect Four, on a board with an empty border. */
function inARow({ rows, columns, needed, drops }) {
  const width = columns + 1;
  const [FREE, FIRST] = [OWN, OWN + 1 + width + 1];
  const steps = [1, width - 1, width, width + 1];
  const start = new Int8Array(FIRST + (rows + 1) * width + 1);
  [start[TO_PLAY], start[FREE]] = [1, rows * columns];

  function legal(state, out) {
    let count = 0;
    for (let row = 0; row < (drops ? 1 : rows); row++) {
      for (let cell = FIRST + row * width, end = cell + columns; cell < end; cell++) {
        if (!state[cell]) out[count++] = cell;
      }
    }
    return count;
  }

  function play(state, move) {
    const player = state[TO_PLAY];
    let cell = move;
    for (let row = 1; drops && row < rows && !state[cell + width]; row++) cell += width;
    state[cell] = player;
    for (const step of steps) {
      let run = 1;
      for (let at = cell + step; state[at] === player; at += step) run++;
      for (let at = cell - step; state[at] === player; at -= step) run++;
      if (run >= needed) state[WINNER] = player;
    }
    state[TO_PLAY] = --state[FREE] && !state[WINNER] ? 3 - player : 0;
  }

  const moves = new Int16Array(rows * columns);
  return { start, legal, play, randomMove: (state) => moves[randomBelow(legal(state, moves))] };
}

/** With area scoring and simple ko. As in MCTS Lab, rollouts do not fill their own eyes. */
function go(size, komi) {
  const [PASS, BORDER, width] = [0, 3, size + 1];
  const [KO, PASSES, MOVES, BOARD] = [OWN, OWN + 1, OWN + 2, OWN + 3];
  const sides = [-width, -1, 1, width];
  const corners = [-width - 1, -width + 1, width - 1, width + 1];
  const points = Int16Array.from(
    { length: size * size },
    (_, cell) => BOARD + (Math.floor(cell / size) + 1) * width + (cell % size) + 1,
  );
  const start = new Int16Array(BOARD + (size + 2) * width + 1).fill(BORDER, BOARD);
  for (const point of points) start[point] = 0;
  start[TO_PLAY] = 1;
  const [chain, marks] = [new Int16Array(start.length), new Int32Array(start.length)];
  let mark = 0;

  /** The stones of a chain, in `chain`, if it has no liberty but `spared`; else 0. */
  function surrounded(state, stone, spared) {
    let count = 1;
    [chain[0], marks[stone]] = [stone, ++mark];
    for (let done = 0; done < count; done++) {
      for (const side of sides) {
        const near = chain[done] + side;
        if (state[near] === 0 && near !== spared) return 0;
        if (state[near] === state[stone] && marks[near] !== mark) {
          marks[near] = mark;
          chain[count++] = near;
        }
      }
    }
    return count;
  }

  function mayPlay(state, point) {
    if (state[point] || point === state[KO]) return false;
    for (const side of sides) {
      const colour = state[point + side];
      if (colour === 0) return true;
      if (colour === BORDER) continue;
      if (surrounded(state, point + side, point) > 0 !== (colour === state[TO_PLAY])) return true;
    }
    return false;
  }

  function isEye(state, point) {
    const player = state[TO_PLAY];
    for (const side of sides) {
      if (state[point + side] !== player && state[point + side] !== BORDER) return false;
    }
    let [enemies, atEdge] = [0, 0];
    for (const corner of corners) {
      if (state[point + corner] === 3 - player) enemies++;
      if (state[point + corner] === BORDER) atEdge = 1;
    }
    return enemies + atEdge < 2;
  }

  /** After a rollout, each empty point is an eye, and belongs to the stones beside it. */
  function winner(state) {
    let lead = -komi;
    for (const point of points) {
      const colour = state[point] || state[point + (state[point + 1] === BORDER ? -1 : 1)];
      lead += (colour === 1) - (colour === 2);
    }
    return lead > 0 ? 1 : 2;
  }

  function place(state, point, player) {
    let [captured, friends] = [0, 0];
    state[point] = player;
    for (const side of sides) {
      const colour = state[point + side];
      if (colour === 0 || colour === player) friends++;
      const count = colour === 3 - player ? surrounded(state, point + side, PASS) : 0;
      for (let index = 0; index < count; index++) state[chain[index]] = 0;
      if (count) state[KO] = point + side;
      captured += count;
    }
    if (captured !== 1 || friends) state[KO] = PASS;
  }

  function play(state, move) {
    const player = state[TO_PLAY];
    state[KO] = PASS;
    state[PASSES] = move === PASS ? state[PASSES] + 1 : 0;
    if (move !== PASS) place(state, move, player);
    state[TO_PLAY] = 3 - player;
    if (state[PASSES] === 2 || ++state[MOVES] === 2 * points.length) {
      [state[TO_PLAY], state[WINNER]] = [0, winner(state)];
    }
  }

  function legal(state, out) {
    let count = 0;
    for (const point of points) if (mayPlay(state, point)) out[count++] = point;
    out[count] = PASS;
    return count + 1;
  }

  const empty = new Int16Array(points.length);
  function randomMove(state) {
    let left = 0;
    for (const point of points) if (!state[point]) empty[left++] = point;
    while (left) {
      const index = randomBelow(left);
      if (!isEye(state, empty[index]) && mayPlay(state, empty[index])) return empty[index];
      empty[index] = empty[--left];
    }
    return PASS;
  }

  return { start, legal, play, randomMove };
}

/** Gives the most visited move's share of the visits. */
function search(game, iterations, c) {
  const column = () => new Int32Array(iterations + 1);
  const [parents, firstChildren, siblings, moves] = [column(), column(), column(), column()];
  const [movers, visits, sums, untried] = [column(), column(), column(), column().fill(-1)];
  const [state, options] = [game.start.slice(), new Int16Array(game.start.length)];
  let count = 1;

  function bestChild(node) {
    const weight = c * Math.sqrt(Math.log(visits[node]));
    let [best, bestScore] = [0, -Infinity];
    for (let child = firstChildren[node]; child; child = siblings[child]) {
      const score = sums[child] / visits[child] + weight / Math.sqrt(visits[child]);
      if (score > bestScore) [best, bestScore] = [child, score];
    }
    return best;
  }

  function expand(node) {
    const legal = game.legal(state, options);
    if (untried[node] < 0) untried[node] = legal;
    const child = count++;
    [parents[child], siblings[child], firstChildren[node]] = [node, firstChildren[node], child];
    [moves[child], movers[child]] = [options[--untried[node]], state[TO_PLAY]];
    game.play(state, moves[child]);
    return child;
  }

  for (let iteration = 0; iteration < iterations; iteration++) {
    let node = 0;
    state.set(game.start);
    while (untried[node] === 0) {
      node = bestChild(node);
      game.play(state, moves[node]);
    }
    if (state[TO_PLAY]) node = expand(node);
    while (state[TO_PLAY]) game.play(state, game.randomMove(state));
    for (; node; node = parents[node]) {
      visits[node]++;
      if (state[WINNER]) sums[node] += state[WINNER] === movers[node] ? 1 : -1;
    }
    visits[0]++;
  }
  let most = 0;
  for (let child = firstChildren[0]; child; child = siblings[child]) {
    most = Math.max(most, visits[child]);
  }
  return most / iterations;
}

const GAMES = {
  tic_tac_toe: inARow({ rows: 3, columns: 3, needed: 3, drops: false }),
  connect_four: inARow({ rows: 6, columns: 7, needed: 4, drops: true }),
  go: go(9, 7.5),
};

globalThis.plainUct = (name, iterations, c) => search(GAMES[name], iterations, c);

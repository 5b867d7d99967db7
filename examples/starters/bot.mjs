// A tic-tac-toe player for MCTS Lab's exam and arena. Put your search into choose().
//
//   mcts-lab exam bot.mjs --command "node {}"

import { createInterface } from "node:readline";

// `moves` are the cells played so far, from 0 to 8. This takes any free one.
function choose(moves) {
  const legal = [...Array(9).keys()].filter((cell) => !moves.includes(cell));
  return legal[Math.floor(Math.random() * legal.length)];
}

for await (const line of createInterface({ input: process.stdin })) {
  const moves = line.split(" ").filter(Boolean).map(Number);
  console.log(String(choose(moves))); // Print all else with console.error.
}

// A tic-tac-toe player for MCTS Lab's exam and arena. Put your search into choose().
//
//   g++ -O2 -o bot bot.cpp
//   mcts-lab exam bot --command "{}"

#include <algorithm>
#include <iostream>
#include <random>
#include <sstream>
#include <string>
#include <vector>

// `moves` are the cells played so far, from 0 to 8. This takes any free one.
int choose(const std::vector<int>& moves) {
  static std::mt19937 chance{std::random_device{}()};
  std::vector<int> legal;
  for (int cell = 0; cell < 9; ++cell)
    if (std::find(moves.begin(), moves.end(), cell) == moves.end()) legal.push_back(cell);
  return legal[chance() % legal.size()];
}

int main() {
  for (std::string line; std::getline(std::cin, line);) {
    std::istringstream words(line);
    std::vector<int> moves;
    for (int move; words >> move;) moves.push_back(move);
    std::cout << choose(moves) << std::endl;  // endl flushes. Print all else to std::cerr.
  }
}

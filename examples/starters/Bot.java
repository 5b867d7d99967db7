// A tic-tac-toe player for MCTS Lab's exam and arena. Put your search into choose().
//
//   javac -d classes Bot.java
//   mcts-lab exam classes --command "java -cp {} Bot"

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Scanner;

public class Bot {
  static final Random CHANCE = new Random();

  // `moves` are the cells played so far, from 0 to 8. This takes any free one.
  static int choose(List<Integer> moves) {
    List<Integer> legal = new ArrayList<>();
    for (int cell = 0; cell < 9; cell++) if (!moves.contains(cell)) legal.add(cell);
    return legal.get(CHANCE.nextInt(legal.size()));
  }

  public static void main(String[] arguments) {
    Scanner lines = new Scanner(System.in);
    while (lines.hasNextLine()) {
      List<Integer> moves = new ArrayList<>();
      for (String word : lines.nextLine().split(" ")) {
        if (!word.isEmpty()) moves.add(Integer.parseInt(word));
      }
      System.out.println(choose(moves)); // Print all else to System.err.
      System.out.flush();
    }
  }
}

/** The server's sentences. Their English is in mcts_messages/en, in files of the same names. */

import analysis from "./analysis.json";
import assistant from "./assistant.json";
import continuing from "./continuing.json";
import costly from "./costly.json";
import custom from "./custom.json";
import diagnosis from "./diagnosis.json";
import figures from "./figures.json";
import files from "./files.json";
import games from "./games.json";
import given from "./given.json";
import gumbel from "./gumbel.json";
import input from "./input.json";
import join from "./join.json";
import lessons from "./lessons.json";
import matches from "./matches.json";
import networks from "./networks.json";
import positions from "./positions.json";
import search from "./search.json";
import server from "./server.json";
import settings from "./settings.json";
import teaching from "./teaching.json";
import traces from "./traces.json";
import views from "./views.json";
import workspace from "./workspace.json";

export const messages = {
  ...analysis,
  ...assistant,
  ...continuing,
  ...costly,
  ...custom,
  ...diagnosis,
  ...figures,
  ...files,
  ...games,
  ...given,
  ...gumbel,
  ...input,
  ...join,
  ...lessons,
  ...matches,
  ...networks,
  ...positions,
  ...search,
  ...server,
  ...settings,
  ...teaching,
  ...traces,
  ...views,
  ...workspace,
};

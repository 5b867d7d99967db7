// Formats messages as the page does. Reads `{english, messages}`, and prints both languages.

import { readFileSync } from "node:fs";
import { written } from "../../static/src/locales/catalog.ts";
import { messages as chinese } from "../../static/src/locales/zh/messages/index.ts";

const { english, messages } = JSON.parse(readFileSync(0, "utf8"));
const en = messages.map((message) => written(message, english, "en"));
const zh = messages.map((message) => written(message, chinese, "zh"));
console.log(JSON.stringify({ en, zh }));

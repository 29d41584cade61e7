// What the extension and the ranking view say to each other.

import type { Explanation, Location, Question, Ranking } from "./protocol";

export type ToView =
  | { type: "ranking"; ranking: Ranking; file: string }
  | { type: "stale" }
  | { type: "failure"; message: string }
  /** `chosen` indexes the ranking's questions; `asked` is a question that was typed instead. */
  | { type: "explaining"; chosen: number | undefined; asked: string | undefined }
  | { type: "explanation"; explanation: Explanation }
  | { type: "unexplained"; message: string };

export type FromView =
  | { type: "ready" }
  | { type: "choose"; question: Question | undefined }
  | { type: "ask" }
  | { type: "reveal"; location: Location };

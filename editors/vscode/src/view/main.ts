// The ranking view, which runs in a webview and hears only from the extension.

import type { FromView, ToView } from "../messages";
import type { Explanation, Location, Ranking } from "../protocol";
import { button, element, prose } from "./dom";
import { explanationElements } from "./explanation";
import { LayerTree } from "./layer-tree";
import { QuestionPicker } from "./question-picker";
import { stackLayers } from "./rows";

// A shorter ranking is seen at a glance, and needs no filter.
const fewestRulesToFilter = 20;

const host = acquireVsCodeApi();
const summary = element("p", "summary", "Ranking…");
const notice = element("p", "notice");
const filter = element("input");
const empty = element("p", "note");
const reasoning = element("section", "reasoning");
const tree = new LayerTree(reveal);
const picker = new QuestionPicker((question) => {
  send({ type: "choose", question });
});

let shown: { ranking: Ranking; file: string } | undefined;
/** Tells a new question from the same one explained again after an edit. */
let explained: string | undefined;

function send(message: FromView): void {
  host.postMessage(message);
}

function reveal(location: Location): void {
  send({ type: "reveal", location });
}

function receive(message: ToView): void {
  switch (message.type) {
    case "stale":
      setBusy(true, tree.root, summary, reasoning);
      break;
    case "ranking":
      shown = message;
      showRanking(message.ranking);
      setBusy(false, tree.root, summary);
      break;
    case "failure":
      shown = undefined;
      summary.textContent = "No ranking";
      notice.replaceChildren(...prose(message.message));
      showLayers();
      showExplanation(undefined);
      setBusy(false, tree.root, summary);
      break;
    case "explaining":
      picker.select(message.chosen, message.asked);
      showExplanation(undefined, message.chosen !== undefined || message.asked !== undefined);
      break;
    case "explanation":
      showExplanation(message.explanation);
      break;
    case "unexplained":
      showExplanation(undefined);
      reasoning.append(element("p", "notice", ...prose(message.message)));
      break;
  }
}

function setBusy(busy: boolean, ...parts: HTMLElement[]): void {
  for (const part of parts) {
    part.ariaBusy = String(busy);
  }
}

function showRanking(ranking: Ranking): void {
  summary.textContent = ranking.summary;
  notice.textContent = [
    ranking.consistent ? "" : "The base is inconsistent: no world satisfies all of rank ∞.",
    ranking.partial ? "Part of the base cannot be read. These are the ranks of the rest." : "",
  ]
    .join(" ")
    .trim();
  filter.hidden = ranking.rules.length < fewestRulesToFilter && filter.value === "";
  picker.list(ranking.questions);
  showLayers();
}

function showLayers(): void {
  const layers = stackLayers(shown?.ranking.rules ?? [], filter.value);
  const reason = filter.value ? "No statement matches the filter." : "The base has no statements yet.";
  empty.textContent = shown && layers.length === 0 ? reason : "";
  tree.show(layers, { file: shown?.file ?? "", consistent: shown?.ranking.consistent ?? true });
}

/** While one is pending, the last explanation stays, dimmed, so that the view does not jump. */
function showExplanation(explanation: Explanation | undefined, pending = false): void {
  tree.mark(explanation);
  setBusy(pending, reasoning);
  if (pending) {
    if (!reasoning.hasChildNodes()) {
      reasoning.append(element("p", "note", "Explaining…"));
    }
    return;
  }
  const links = { file: shown?.file ?? "", reveal };
  reasoning.replaceChildren(...(explanation ? explanationElements(explanation, links) : []));
  const question = explanation && `${explanation.question} under ${explanation.closure}`;
  if (question !== explained) {
    reasoning.scrollTop = 0;
    tree.scrollToMarks();
  }
  explained = question;
}

/** The command that opens the view moves the focus to it, before or after this script runs. */
function passFocusToTree(): void {
  if (document.hasFocus() && document.activeElement === document.body) {
    tree.root.focus({ preventScroll: true });
  }
}

filter.type = "search";
filter.placeholder = "Filter";
filter.ariaLabel = "Filter statements";
filter.hidden = true;
filter.addEventListener("input", showLayers);
summary.role = "status";
notice.role = "alert";
reasoning.ariaLabel = "Explanation";
reasoning.tabIndex = 0;

const ask = button("action", () => send({ type: "ask" }), "Ask…");
document.body.append(summary, element("header", "", picker.root, filter, ask), notice, empty, tree.root, reasoning);
window.addEventListener("message", (event: MessageEvent<ToView>) => {
  receive(event.data);
});
window.addEventListener("focus", passFocusToTree);
passFocusToTree();
send({ type: "ready" });

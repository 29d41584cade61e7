import type { Extension } from "@codemirror/state";
import { Decoration, type EditorView } from "@codemirror/view";
import { textDocument } from "../server/requests";
import type { Server } from "../server/server";
import { decorations } from "./following";
import { offsetOf, rangeOf } from "./positions";

const numbersPerToken = 5;

/** Colours what is in sight by the server's semantic tokens, so that there is no second grammar. */
export function highlighting(server: Server): Extension {
  async function fetch({ state: { doc }, viewport }: EditorView, signal: AbortSignal) {
    const params = { textDocument, range: rangeOf(doc, viewport) };
    const data = (await server.feature("textDocument/semanticTokens/range", params, signal))?.data ?? [];
    const types = server.client.serverCapabilities?.semanticTokensProvider?.legend.tokenTypes ?? [];
    const marks = types.map((type) => Decoration.mark({ class: `token-${type}` }));
    const ranges = [];
    for (let i = 0, line = 0, character = 0; i < data.length; i += numbersPerToken) {
      const [down = 0, right = 0, length = 0, type = 0] = data.slice(i, i + numbersPerToken);
      line += down;
      character = down ? right : character + right;
      const from = offsetOf(doc, { line, character });
      ranges.push(marks[type]?.range(from, from + length) ?? []);
    }
    return ranges.flat();
  }
  return decorations(server, { pauseMilliseconds: 30, outdatedBy: (update) => update.viewportMoved, fetch });
}

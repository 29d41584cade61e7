import { type Uri, window } from "vscode";
import { Latest } from "./latest";
import { fileName } from "./locations";
import type { Server } from "./server";
import { inert, messageOf } from "./text";

/** Prompts for a question about a base. The prompt stays open until the server can read the question. */
export function promptForQuestion(server: Server, uri: Uri, previous: string): Promise<string | undefined> {
  const input = window.createInputBox();
  input.title = inert(`Ask ${fileName(uri)}`);
  input.prompt = 'A rule or a formula, which "under" and a closure may follow.';
  input.placeholder = "penguin |~ has_wings under lexicographic";
  input.value = previous;
  const attempt = new Latest();

  return new Promise((resolve) => {
    input.onDidChangeValue(() => {
      attempt.cancel();
      input.busy = false;
      input.validationMessage = undefined;
    });
    input.onDidAccept(() => {
      const question = input.value.trim();
      input.busy = true;
      void attempt.run(
        (token) => server.request("klm/explain", { textDocument: { uri: uri.toString() }, question }, token),
        () => {
          resolve(question);
          input.hide();
        },
        (error) => {
          input.busy = false;
          input.validationMessage = inert(messageOf(error));
        },
      );
    });
    input.onDidHide(() => {
      attempt.dispose();
      input.dispose();
      resolve(undefined);
    });
    input.show();
  });
}

import { Position, type Uri, window, workspace, WorkspaceEdit } from "vscode";

/** Shows text as an unsaved .klm document. With an `untitled:` name, saving writes it to that path. */
export async function openDraft(content: string, name?: Uri): Promise<void> {
  if (!name) {
    await window.showTextDocument(await workspace.openTextDocument({ language: "klm", content }));
    return;
  }
  const document = await workspace.openTextDocument(name);
  const edit = new WorkspaceEdit();
  edit.insert(document.uri, new Position(0, 0), content);
  await workspace.applyEdit(edit);
  await window.showTextDocument(document);
}

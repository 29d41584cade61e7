import { editingFiles, editingTests } from "./editing";
import { viewFiles, viewTests } from "./ranking-view";
import { inVSCode } from "./suite";
import { twoUntrustedFolders, workspaceTests } from "./workspaces";

inVSCode("a folder of bases", { files: { ...editingFiles, ...viewFiles } }, (test) => {
  editingTests(test);
  viewTests(test);
});

inVSCode("two untrusted folders", twoUntrustedFolders, workspaceTests);

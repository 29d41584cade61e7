import { Uri, type Webview } from "vscode";

/** The ranking view's empty page. Nothing that a user wrote is ever part of its HTML. */
export function rankingPage(webview: Webview, assets: Uri): string {
  const asset = (name: string) => webview.asWebviewUri(Uri.joinPath(assets, name)).toString();
  const nonce = crypto.randomUUID();
  return `<!DOCTYPE html>
<html lang="en">
<head>
  <meta charset="utf-8">
  <meta http-equiv="Content-Security-Policy"
    content="default-src 'none'; style-src ${webview.cspSource}; script-src 'nonce-${nonce}'; base-uri 'none'; form-action 'none'">
  <title>Ranking</title>
  <link rel="stylesheet" href="${asset("view.css")}">
</head>
<body>
  <script nonce="${nonce}" src="${asset("view.js")}"></script>
</body>
</html>`;
}

import type * as lsp from "vscode-languageserver-protocol";

export const formatNames = { klm: "klm", infocf: "InfOCF", uct: "Cape Town", asp: "ASP facts" };

export type Format = keyof typeof formatNames;

export interface ConvertParams {
  uri: string;
  text?: string;
  base?: string;
  from?: Format;
  to?: Format;
  only?: "base" | "questions";
  lenient?: boolean;
}

export interface Converted {
  text: string;
  notes: string[];
  format: Format;
}

export type Conversion =
  | Converted
  | { bases: string[] }
  | { formats: Format[]; reason: string; source: string }
  | { fault: string; format: Format; source: string };

/** The standard requests that the editor's client does not make itself. */
export interface Features {
  "textDocument/codeAction": { params: lsp.CodeActionParams; result: lsp.CodeAction[] | null };
  "textDocument/codeLens": { params: lsp.CodeLensParams; result: lsp.CodeLens[] | null };
  "textDocument/hover": { params: lsp.HoverParams; result: { contents: lsp.MarkupContent; range?: lsp.Range } | null };
  "textDocument/inlayHint": { params: lsp.InlayHintParams; result: { position: lsp.Position; label: string }[] | null };
  "textDocument/semanticTokens/range": { params: lsp.SemanticTokensRangeParams; result: lsp.SemanticTokens | null };
}

/** The one document that the server has open. */
export const textDocument = { uri: "file:///base.klm" };

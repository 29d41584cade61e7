package test

import (
	"encoding/json"
	"maps"
	"slices"
	"strings"
)

type command struct {
	Title     string            `json:"title"`
	Command   string            `json:"command"`
	Arguments []json.RawMessage `json:"arguments"`
}

type lens struct {
	Range   span
	Command command
}

type hover struct {
	Contents struct{ Kind, Value string }
	Range    span
}

type workspaceEdit struct {
	Changes         map[string][]textEdit
	DocumentChanges []struct {
		TextDocument struct {
			URI     string
			Version *int
		}
		Edits []textEdit
	}
}

// hover FILE EXCERPT
func (s *script) hover() {
	if result := query[*hover](s, "textDocument/hover", s.cursor()); result != nil {
		s.printf("%s on %q", result.Contents.Kind, s.excerpt(s.args[0], result.Range))
		s.printf("%s", strings.ReplaceAll(anyVersion(result.Contents.Value), "\n\n", "\n"))
	}
}

func (s *script) lenses() {
	for _, l := range query[[]lens](s, "textDocument/codeLens", s.document(s.args[0])) {
		s.printf("%q %s [%s]", s.excerpt(s.args[0], l.Range), anyVersion(l.Command.Title), l.Command.Command)
	}
}

// click FILE TITLE runs the command of the first lens whose title holds the text.
func (s *script) click() {
	for _, l := range query[[]lens](s, "textDocument/codeLens", s.document(s.args[0])) {
		if strings.Contains(l.Command.Title, s.args[1]) {
			s.call("workspace/executeCommand", l.Command)
			s.messages()
			return
		}
	}
}

// hints FILE [EXCERPT]
func (s *script) hints() {
	for _, hint := range query[[]struct {
		Position position
		Label    string
	}](s, "textDocument/inlayHint", s.with(s.args[0], "range", s.selection())) {
		s.printf("%s «%s»", s.excerpt(s.args[0], span{position{Line: hint.Position.Line}, hint.Position}), hint.Label)
	}
}

// actions FILE EXCERPT [TITLE] lists the actions, or takes the one whose title holds the text.
func (s *script) actions() {
	params := s.with(s.args[0], "range", s.selection())
	params["context"] = object{"diagnostics": []any{}}
	for _, action := range query[[]struct {
		command
		Edit workspaceEdit
	}](s, "textDocument/codeAction", params) {
		switch {
		case len(s.args) == 2:
			s.printf("%s %s", action.Title, action.Command)
		case !strings.Contains(action.Title, s.args[2]):
		case action.Command == "":
			s.applyAll(action.Edit)
		default:
			s.call("workspace/executeCommand", action.command)
			for _, request := range s.takeEvents("workspace/applyEdit") {
				s.applyAll(decode[struct{ Edit workspaceEdit }](s.t, request.Params).Edit)
			}
		}
	}
}

// applyAll makes an edit, and prints the files that it changes.
func (s *script) applyAll(edit workspaceEdit) {
	changes := map[string][]textEdit{}
	maps.Copy(changes, edit.Changes)
	for _, change := range edit.DocumentChanges {
		b, version := s.buffers[s.name(change.TextDocument.URI)], change.TextDocument.Version
		if (b == nil) != (version == nil) || b != nil && b.version != *version {
			s.printf("the edit to %s is for the wrong version", change.TextDocument.URI)
		}
		changes[change.TextDocument.URI] = change.Edits
	}
	for _, uri := range slices.Sorted(maps.Keys(changes)) {
		s.apply(s.name(uri), changes[uri])
		s.printf("%s: %q", s.name(uri), s.text(s.name(uri)))
	}
}

// rename FILE EXCERPT NAME
func (s *script) rename() {
	params := s.cursor()
	if prepared := query[*struct{ Range span }](s, "textDocument/prepareRename", params); prepared != nil {
		s.printf("renaming %q", s.excerpt(s.args[0], prepared.Range))
		params["newName"] = s.args[2]
		s.applyAll(query[workspaceEdit](s, "textDocument/rename", params))
	}
}

func (s *script) format() {
	edits := query[[]textEdit](s, "textDocument/formatting", s.with(s.args[0], "options", object{"tabSize": 4, "insertSpaces": true}))
	if s.printf("%d edits", len(edits)); len(edits) > 0 {
		s.applyAll(workspaceEdit{Changes: map[string][]textEdit{s.uri(s.args[0]): edits}})
	}
}

// complete FILE EXCERPT
func (s *script) complete() {
	list := query[struct {
		IsIncomplete bool
		Items        []struct {
			Detail        string
			Kind          int
			TextEdit      textEdit
			Documentation struct{ Value string }
		}
	}](s, "textDocument/completion", s.cursor())
	for _, item := range list.Items {
		s.printf("%q → %s (kind %d) %s %s", s.excerpt(s.args[0], item.TextEdit.Range), item.TextEdit.NewText, item.Kind,
			item.Detail, strings.ReplaceAll(item.Documentation.Value, "\n\n", " / "))
	}
	if list.IsIncomplete {
		s.printf("and more")
	}
}

// accept TEXT LABEL opens a line that holds the cursor, and prints it with that completion taken.
func (s *script) accept() {
	before, after, _ := strings.Cut(s.args[0], "‸")
	const name, head = "accepting.klm", "import \"atoms.klm\"\n"
	s.open(name, head+before+after)
	defer s.close(name)
	params := s.with(name, "position", s.position(s.text(name), len(head+before)))
	for _, item := range query[struct {
		Items []struct {
			Label    string
			TextEdit textEdit
		}
	}](s, "textDocument/completion", params).Items {
		if item.Label == s.args[1] {
			s.apply(name, []textEdit{item.TextEdit})
			s.printf("%s", strings.TrimPrefix(s.text(name), head))
			return
		}
	}
	s.printf("not offered")
}

func (s *script) locations(method string) {
	params := s.cursor()
	params["context"] = object{"includeDeclaration": true}
	for _, at := range query[[]location](s, method, params) {
		s.printf("%s", s.place(at))
	}
}

func (s *script) highlights() {
	for _, highlight := range query[[]struct {
		Range span
		Kind  int
	}](s, "textDocument/documentHighlight", s.cursor()) {
		s.printf("%s kind %d", highlight.Range, highlight.Kind)
	}
}

type symbol struct {
	Name, ContainerName string
	Kind                int
	Range               span
	Location            *location
	Children            []symbol
}

func (s *script) printSymbols(indent string, symbols []symbol) {
	for _, each := range symbols {
		if each.Location != nil {
			s.printf("%s (kind %d) in %q at %s:%s", each.Name, each.Kind, each.ContainerName, s.name(each.Location.URI), each.Location.Range)
		} else {
			s.printf("%s%s (kind %d) %s", indent, each.Name, each.Kind, each.Range)
		}
		s.printSymbols(indent+"  ", each.Children)
	}
}

func (s *script) outline() {
	s.printSymbols("", query[[]symbol](s, "textDocument/documentSymbol", s.document(s.args[0])))
}

// symbols QUERY
func (s *script) symbols() {
	s.printSymbols("", query[[]symbol](s, "workspace/symbol", object{"query": s.args[0]}))
}

func (s *script) folding() {
	for _, fold := range query[[]struct {
		StartLine, EndLine int
		Kind               string
	}](s, "textDocument/foldingRange", s.document(s.args[0])) {
		s.printf("%d-%d %s", fold.StartLine+1, fold.EndLine+1, fold.Kind)
	}
}

func (s *script) links() {
	for _, link := range query[[]struct {
		Range  span
		Target string
	}](s, "textDocument/documentLink", s.document(s.args[0])) {
		s.printf("%q → %s", s.excerpt(s.args[0], link.Range), link.Target)
	}
}

// tokens FILE [EXCERPT]
func (s *script) tokens() {
	method := "textDocument/semanticTokens/full"
	if len(s.args) > 1 {
		method = "textDocument/semanticTokens/range"
	}
	var at position
	for token := range slices.Chunk(query[struct{ Data []int }](s, method, s.with(s.args[0], "range", s.selection())).Data, 5) {
		if token[0] > 0 {
			at = position{Line: at.Line + token[0]}
		}
		at.Character += token[1]
		text := s.excerpt(s.args[0], span{at, position{at.Line, at.Character + token[2]}})
		s.printf("%d %s %s", at.Line+1, s.legend[token[3]], text)
	}
}

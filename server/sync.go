package server

import (
	"encoding/json"
	"fmt"
	"math"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/klm-lang/klm/grammar"
	"github.com/klm-lang/klm/server/internal/rpc"
	"github.com/klm-lang/klm/server/internal/workspace"
)

// The library's types for these messages respell a URI, and take a change with a
// null or negative range for something else.
type (
	textDocument struct {
		URI        string `json:"uri"`
		LanguageID string `json:"languageId"`
		Version    int32  `json:"version"`
		Text       string `json:"text"`
	}
	inDocument struct {
		TextDocument textDocument `json:"textDocument"`
	}
	changeParams struct {
		TextDocument   textDocument `json:"textDocument"`
		ContentChanges []struct {
			Range *struct{ Start, End loosePosition } `json:"range"`
			Text  string                              `json:"text"`
		} `json:"contentChanges"`
	}
	loosePosition struct{ Line, Character int64 }
)

func (p loosePosition) clamped() protocol.Position {
	if p.Line < 0 {
		return protocol.Position{}
	}
	return protocol.Position{Line: uint32(min(p.Line, math.MaxUint32)), Character: uint32(min(max(p.Character, 0), math.MaxUint32))}
}

func (s *server) didOpen(params *inDocument) {
	if item := params.TextDocument; item.URI != "" {
		s.open(s.snapshot.NewBuffer(uri.URI(item.URI), item.LanguageID, item.Text, item.Version))
	}
}

func (s *server) open(buffer *workspace.File) {
	if earlier := s.snapshot.Buffer(buffer.URI); earlier != nil {
		s.forget(earlier)
	}
	s.snapshot = s.snapshot.With(buffer)
	if buffer.Native {
		d := &document{address: buffer.URI, settings: s.settingsFor(buffer.URI), saved: true}
		s.documents[workspace.Canonical(buffer.URI)] = d
		s.analyse(d, opening)
	}
	s.updateImporters(buffer, workspace.ChangeOf(buffer), outsideChange)
}

func (s *server) didChange(raw []byte) error {
	var params changeParams
	err := json.Unmarshal(raw, &params)
	buffer := s.snapshot.Buffer(uri.URI(params.TextDocument.URI))
	if buffer == nil {
		return fmt.Errorf("%q is not open", params.TextDocument.URI)
	}
	if err != nil {
		s.edit(buffer.Lose("the editor sent an edit that could not be read; save or reopen the file"))
		return err
	}
	for _, change := range params.ContentChanges {
		span := grammar.Span{End: len(buffer.Text)}
		if change.Range != nil {
			if buffer.Lost {
				continue
			}
			span = buffer.Mapper().Span(protocol.Range{Start: change.Range.Start.clamped(), End: change.Range.End.clamped()})
		}
		buffer = buffer.Edit(span, change.Text)
	}
	s.edit(buffer.At(params.TextDocument.Version))
	return nil
}

func (s *server) edit(buffer *workspace.File) {
	s.snapshot = s.snapshot.With(buffer)
	if d := s.documents[workspace.Canonical(buffer.URI)]; d != nil {
		d.saved = false
		s.analyse(d, ownEdit)
	}
	s.updateImporters(buffer, workspace.ChangeOf(buffer), importEdit)
}

func (s *server) didSave(params *inDocument) {
	address := uri.URI(params.TextDocument.URI)
	change, _ := s.snapshot.Touch(address)
	buffer := s.snapshot.Buffer(address)
	if buffer == nil {
		s.updateImporters(nil, change, outsideChange)
		return
	}
	if buffer.Lost {
		if saved, err := s.snapshot.Saved(buffer); err == nil {
			s.edit(saved)
		}
	}
	if d := s.documents[workspace.Canonical(address)]; d != nil {
		d.saved = true
		s.verify(d)
	}
	for _, d := range s.importers(buffer, change) {
		if d.saved {
			s.verify(d)
		}
	}
}

func (s *server) didClose(params *inDocument) {
	if buffer := s.snapshot.Buffer(uri.URI(params.TextDocument.URI)); buffer != nil {
		s.forget(buffer)
		change, _ := s.snapshot.Touch(buffer.URI)
		s.updateImporters(buffer, change, outsideChange)
	}
}

func (s *server) forget(buffer *workspace.File) {
	key := workspace.Canonical(buffer.URI)
	if d := s.documents[key]; d != nil {
		d.run.Stop()
		delete(s.documents, key)
	}
	s.snapshot = s.snapshot.Without(buffer)
	s.board.Remove(s.snapshot, buffer)
}

// Skipped implements rpc.Handler. Once an edit is missed, the text is unknown,
// and no result may be shown for it.
func (s *server) Skipped(message *rpc.Oversize) {
	if s.phase != serving {
		return
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	address := uri.URI(message.URI)
	reason := message.Error() + "; make the file smaller, then save or reopen it"
	switch buffer := s.snapshot.Buffer(address); {
	case message.Method == protocol.MethodTextDocumentDidChange && buffer != nil:
		s.edit(buffer.Lose(reason))
	case message.Method == protocol.MethodTextDocumentDidOpen && address != "":
		s.open(s.snapshot.NewBuffer(address, "klm", "", 0).Lose(reason))
	default:
		s.client.ShowOnce("oversize", protocol.MessageTypeError, message.Error()+", and was left unread")
	}
}

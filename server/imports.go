package server

import (
	"cmp"
	"context"
	"slices"
	"time"

	"go.lsp.dev/protocol"

	"github.com/klm-lang/klm/server/internal/solve"
	"github.com/klm-lang/klm/server/internal/workspace"
)

const pollInterval = time.Second

// importers returns the documents that may import a changed file, but for that file's own.
func (s *server) importers(own *workspace.File, change workspace.Change) []*document {
	var found []*document
	for _, d := range s.documents {
		if base := d.run.Loaded(); d.run.File() != own && (base == nil || base.AffectedBy(change)) {
			found = append(found, d)
		}
	}
	return found
}

func (s *server) updateImporters(own *workspace.File, change workspace.Change, why cause) {
	for _, d := range s.importers(own, change) {
		s.analyse(d, why)
	}
}

func (s *server) didChangeWatchedFiles(params *protocol.DidChangeWatchedFilesParams) {
	affected := map[*document]bool{}
	for _, event := range params.Changes {
		if change, visible := s.snapshot.Touch(event.URI); visible {
			for _, d := range s.importers(nil, change) {
				affected[d] = true
			}
		}
	}
	for d := range affected {
		s.analyse(d, outsideChange)
	}
}

// pollImports notices what no editor tells of: a change outside the workspace, a
// folder that is moved, and any change at all if the editor does not watch files.
func (s *server) pollImports(context.Context) {
	ticks := time.NewTicker(pollInterval)
	defer ticks.Stop()
	for {
		select {
		case <-s.ctx.Done():
			return
		case <-ticks.C:
		}
		for d, run := range s.runs() {
			if base := run.Loaded(); base != nil && base.Outdated() {
				s.replace(d, run)
			}
		}
	}
}

func (s *server) runs() map[*document]*solve.Run {
	s.mu.Lock()
	defer s.mu.Unlock()
	runs := make(map[*document]*solve.Run, len(s.documents))
	for _, d := range s.documents {
		runs[d] = d.run
	}
	return runs
}

func (s *server) replace(d *document, outdated *solve.Run) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.isCurrent(d, outdated) {
		s.analyse(d, outsideChange)
	}
}

// ImporterStates implements request.Host.
func (s *server) ImporterStates(buffer *workspace.File) []*solve.State {
	s.mu.Lock()
	defer s.mu.Unlock()
	importers := s.importers(buffer, workspace.ChangeOf(buffer))
	slices.SortFunc(importers, func(a, b *document) int { return cmp.Compare(a.address, b.address) })
	var states []*solve.State
	for _, d := range importers {
		if state := d.run.State(); state.Base != nil {
			states = append(states, &state)
		}
	}
	return states
}

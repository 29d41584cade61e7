package analysis

import (
	"context"
	"crypto/sha256"
	"slices"
	"sync"

	"github.com/klm-lang/klm/analysis/internal/logic"
)

// mostFoundations is how many sets of imports a Batch keeps its work on.
const mostFoundations = 16

// Batch checks many files in turn, and shares the work on what they import.
// The files must not change meanwhile. It is for one goroutine.
type Batch struct {
	files    shelf
	absolute map[string]string

	imported    map[fingerprint]bool // the sets of imports that some file has had
	foundations map[fingerprint]*foundation
	// Of the sets of documents that some file without questions has had: whether one was found flawless.
	flawless map[fingerprint]bool
}

// NewBatch starts a Batch whose imports come from the given files.
func NewBatch(files Files) *Batch {
	return &Batch{
		files: shelf{Files: files, documents: map[string]*Document{}}, absolute: map[string]string{},
		imported: map[fingerprint]bool{}, foundations: map[fingerprint]*foundation{}, flawless: map[fingerprint]bool{},
	}
}

// shelf keeps the documents that it has opened, up to the size of the largest base.
type shelf struct {
	Files
	documents map[string]*Document
	size      int
}

func (s *shelf) Open(path string) (*Document, error) {
	if document := s.documents[path]; document != nil {
		return document, nil
	}
	document, err := s.Files.Open(path)
	if err != nil {
		return nil, err
	}
	if s.size += len(document.Syntax.Text); s.size > maxBaseSize {
		s.documents, s.size = map[string]*Document{}, len(document.Syntax.Text)
	}
	s.documents[path] = document
	return document, nil
}

// fingerprint stands for a set of documents.
type fingerprint [sha256.Size]byte

func fingerprintOf(documents []*Document) fingerprint {
	names := each(documents, func(d *Document) string { return d.Path + "\x00" + d.Syntax.Dialect })
	slices.Sort(names)
	var text []byte
	for _, name := range names {
		text = append(append(text, name...), 0)
	}
	return sha256.Sum256(text)
}

// Load is the function Load, but it reads and numbers shared imports only once.
func (b *Batch) Load(root *Document) *Base {
	base := load(root, &b.files, func(path string) string {
		if b.absolute[path] == "" {
			b.absolute[path] = absolute(path)
		}
		return b.absolute[path]
	})
	if len(base.Documents) == 1 {
		return base
	}
	key := fingerprintOf(base.Documents[1:])
	// Imports that only one file has are not worth the preparation.
	if !b.imported[key] {
		b.imported[key] = true
		return base
	}
	imported := slices.DeleteFunc(slices.Clone(base.Statements), func(s *Statement) bool { return s.Document == root })
	if f := b.foundations[key]; f == nil || !f.is(imported) {
		if len(b.foundations) == mostFoundations {
			clear(b.foundations)
		}
		b.foundations[key] = newFoundation(imported)
	}
	if base.foundation = b.foundations[key]; slices.Equal(imported, base.Statements[:len(imported)]) {
		base.logic = sync.OnceValue(func() *logic.Base { return base.foundation.Extend(claimsOf(base.Statements[len(imported):])) })
	}
	return base
}

// Check takes a base that the Batch has loaded. If the work on earlier ones shows that it has no conflict,
// that its tests pass and that Judge has nothing to say, it returns its Findings. If not, rank it as usual.
func (b *Batch) Check(ctx context.Context, base *Base) (findings []Finding, settled bool) {
	switch {
	case base.partial || len(base.Documents) == 1:
		return nil, false
	case base.foundation != nil && base.foundation.bears(ctx, base):
		return base.Lint(), true
	case len(base.Questions) > 0:
		return nil, false
	}
	// Files that import each other have one base, in different orders.
	key := fingerprintOf(base.Documents)
	flawless, met := b.flawless[key]
	b.flawless[key] = flawless || met && len(base.Lint()) == 0 && base.isSound(ctx)
	return nil, b.flawless[key]
}

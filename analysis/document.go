package analysis

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"unicode/utf8"

	"github.com/klm-lang/klm/analysis/internal/diagnostics"
	"github.com/klm-lang/klm/grammar"
	"github.com/klm-lang/klm/grammar/formats"
	"github.com/klm-lang/klm/internal/text/filename"
)

// Document is one parsed file. It is used by pointer, and never changed.
type Document struct {
	Path     string // empty for a text that was never saved
	Syntax   *grammar.File
	Encoding grammar.Encoding

	realPath   string // without symbolic links, where known
	indexLines sync.Once
	lineStarts []int
	makeView   sync.Once
	viewed     *diagnostics.Document
}

// Read decodes and parses the bytes of a file in any known format.
func Read(path string, data []byte, options formats.Options) (*Document, error) {
	text, encoding, err := grammar.Decode(data)
	if err != nil {
		return nil, err
	}
	syntax, err := formats.Parse(path, text, options)
	if err != nil {
		return nil, needsOptions{err}
	}
	return &Document{Path: path, Syntax: syntax, Encoding: encoding}, nil
}

// needsOptions is the error for a file whose format or base has to be named.
type needsOptions struct{ error }

func (e needsOptions) Unwrap() error { return e.error }

// Position returns the line and column of a byte offset. Both count from 1, the column in characters.
func (d *Document) Position(offset int) (line, column int) {
	line = d.line(offset)
	return line, utf8.RuneCountInString(d.Syntax.Text[d.lineStarts[line-1]:offset]) + 1
}

func (d *Document) line(offset int) int {
	d.indexLines.Do(func() {
		text := d.Syntax.Text
		d.lineStarts = []int{0}
		for i := range len(text) {
			if text[i] == '\n' || text[i] == '\r' && (i+1 == len(text) || text[i+1] != '\n') {
				d.lineStarts = append(d.lineStarts, i+1)
			}
		}
	})
	line, _ := slices.BinarySearch(d.lineStarts, offset+1)
	return line
}

// Files gives the documents that a base imports.
type Files interface {
	Open(path string) (*Document, error)
}

// Disk gives the files of the operating system.
type Disk struct{ Options formats.Options }

// Open reads a regular file. Its errors name the cause and leave the path to the caller.
func (d Disk) Open(path string) (*Document, error) {
	data, err := readRegular(path)
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		err = failure.Err
	}
	if err != nil {
		return nil, err
	}
	document, err := Read(path, data, d.Options)
	if err != nil {
		return nil, err
	}
	if resolved, err := filename.Real(absolute(path)); err == nil {
		document.realPath = resolved
	}
	return document, nil
}

func readRegular(path string) ([]byte, error) {
	// Opening a pipe or a device can block, so look before opening.
	switch info, err := os.Stat(path); {
	case err != nil:
		return nil, err
	case info.IsDir():
		return nil, errors.New("it is a folder, not a file")
	case !info.Mode().IsRegular():
		return nil, errors.New("it is a device or a pipe, not a regular file")
	case info.Size() > grammar.MaxFileSize:
		return nil, grammar.ErrTooLarge
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	data, err := io.ReadAll(io.LimitReader(file, grammar.MaxFileSize+1))
	return data, errors.Join(err, file.Close())
}

func absolute(path string) string {
	if full, err := filepath.Abs(path); err == nil {
		return full
	}
	return path
}

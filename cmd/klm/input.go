package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/klm-lang/klm/analysis"
	"github.com/klm-lang/klm/grammar"
	"github.com/klm-lang/klm/grammar/formats"
	"github.com/klm-lang/klm/internal/text/filename"
)

const stdinName = "<stdin>"

// inputFlags tell how to read a base.
type inputFlags struct {
	From formats.Format `enum:",klm,infocf,uct,asp" default:"" placeholder:"FORMAT" help:"Read as klm, infocf, uct or asp, whatever the extension and the content suggest."`
	Base string         `placeholder:"NAME" help:"The base to read, in a file that holds several."`
}

func (f inputFlags) options() formats.Options { return formats.Options{Format: f.From, Base: f.Base} }

// open reads a file that the user named. One that is refused as too large or binary gives a document with that error.
func (t *terminal) open(path string, options formats.Options) (*analysis.Document, error) {
	document, err := t.read(path, options)
	if path == "-" {
		path = stdinName
	}
	if tooLarge := errors.Is(err, grammar.ErrTooLarge); tooLarge || errors.Is(err, grammar.ErrNotText) {
		return &analysis.Document{Path: path, Syntax: &grammar.File{Errors: []grammar.Error{{Message: err.Error(), Limit: tooLarge}}}}, nil
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return document, nil
}

func (t *terminal) read(path string, options formats.Options) (*analysis.Document, error) {
	stream := t.stdin
	switch {
	case path == "-":
		path = stdinName
	case path == "/dev/stdin" || strings.HasPrefix(path, "/dev/fd/") || strings.HasPrefix(path, "/proc/self/fd/"):
		// A shell's <(...) is a pipe, but one that was meant.
		file, err := os.Open(path)
		if err != nil {
			return nil, err
		}
		defer func() { _ = file.Close() }() // it was only read
		stream = file
	default:
		return analysis.Disk{Options: options}.Open(path)
	}
	data, err := io.ReadAll(io.LimitReader(stream, grammar.MaxFileSize+1))
	if err != nil {
		return nil, err
	}
	return analysis.Read(path, data, options)
}

// load reads a base with its imports, for a command whose results would be wrong for a part of it.
func (t *terminal) load(path string, options formats.Options) (*analysis.Base, error) {
	document, err := t.open(path, options)
	if err != nil {
		return nil, err
	}
	base := analysis.Load(document, analysis.Disk{})
	t.complain(base.Unread())
	if base.Partial() {
		return nil, exitCode(exitProblem)
	}
	return base, nil
}

// loadQuestions applies --from only if the file's own format is unclear, since it may differ from the base's.
func (t *terminal) loadQuestions(path string, from formats.Format) (*analysis.Base, error) {
	options := formats.Options{Questions: true}
	if from != "" {
		if _, unclear := (analysis.Disk{Options: options}).Open(path); unclear != nil {
			options.Format = from
		}
	}
	return t.load(path, options)
}

var errTwoFromStdin = errors.New("the base and the questions cannot both come from standard input")

// eachFile calls visit for each file named, and for the .klm files in each folder named.
// It tells of a failure and goes on, and returns the worst exit code.
func (t *terminal) eachFile(paths []string, visit func(path string) error) (worst exitCode) {
	note := func(err error) {
		code, said := errors.AsType[exitCode](err)
		if err != nil && !said && t.ctx.Err() == nil {
			code = exitFailure
			t.warn("%v", err)
		}
		worst = max(worst, code)
	}
	seen := map[string]bool{}
	for _, path := range paths {
		files, err := klmFiles(path)
		if note(err); err == nil && len(files) == 0 {
			t.warn("%s: the folder has no .klm files", path)
		}
		for _, file := range files {
			if !seen[filepath.Clean(file)] && t.ctx.Err() == nil {
				seen[filepath.Clean(file)] = true
				note(visit(file))
			}
		}
	}
	return worst
}

// orNil turns success into no error.
func (c exitCode) orNil() error {
	if c == exitFine {
		return nil
	}
	return c
}

func klmFiles(root string) (files []string, failures error) {
	if !isFolder(root) {
		return []string{root}, nil
	}
	// The separator makes the walk enter a root that is a symbolic link.
	start := root + string(filepath.Separator)
	err := filepath.WalkDir(start, func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			failures = errors.Join(failures, err)
		case path == start:
		case entry.IsDir() && filename.Hidden(entry.Name()):
			return filepath.SkipDir
		case !entry.IsDir() && !filename.Hidden(entry.Name()) && filename.IsKLM(path):
			files = append(files, path)
		}
		return nil
	})
	return files, errors.Join(failures, err)
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir() && path != "-"
}

package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/klm-lang/klm/analysis"
	"github.com/klm-lang/klm/grammar"
	"github.com/klm-lang/klm/grammar/formats"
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

// misreadings holds the codes of the warnings that a statement says something other than it seems to.
var misreadings = []string{"split-operator", "stray-not", "list-comma", "pasted-format", "variable", "false-friend", "look-alike"}

// lintFor returns the findings with one of the given codes.
func lintFor(base *analysis.Base, codes ...string) []analysis.Finding {
	return slices.DeleteFunc(base.Lint(), func(f analysis.Finding) bool { return !slices.Contains(codes, f.Code) })
}

// questionFlags name a file of questions, whose format may differ from the base's.
type questionFlags struct {
	Queries     string         `placeholder:"FILE" help:"A file of questions, in any format."`
	QueriesFrom formats.Format `enum:",klm,infocf,uct,asp" default:"" placeholder:"FORMAT" help:"The format of the file of questions."`
}

// loadQuestions falls back on the base's --from only if the file's own format is unclear.
func (t *terminal) loadQuestions(flags questionFlags, from formats.Format) (*analysis.Base, error) {
	options := formats.Options{Format: flags.QueriesFrom, Questions: true}
	if options.Format == "" && from != "" {
		if _, unclear := (analysis.Disk{Options: options}).Open(flags.Queries); unclear != nil {
			options.Format = from
		}
	}
	questions, err := t.load(flags.Queries, options)
	if _, several := errors.AsType[*formats.SeveralBasesError](err); several {
		return nil, fmt.Errorf("%s holds several bases, not questions; write one to a file with `klm convert --base NAME --to klm`", flags.Queries)
	}
	return questions, reword(err, "--from", "--queries-from")
}

// reword mends the advice that ends a reader's error, since the flag that it names would apply to another file too.
func reword(err error, flag, advice string) error {
	if err == nil {
		return nil
	}
	text := err.Error()
	at := strings.LastIndex(text, "with "+flag)
	if at < 0 {
		return err
	}
	return errors.New(text[:at] + strings.Replace(text[at:], flag, advice, 1))
}

var errTwoFromStdin = errors.New("the base and the questions cannot both come from standard input")

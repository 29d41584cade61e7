// Package gitfiles reads a base, imports and all, as it was in a git revision.
package gitfiles

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/klm-lang/klm/analysis"
	"github.com/klm-lang/klm/grammar"
	"github.com/klm-lang/klm/grammar/formats"
	"github.com/klm-lang/klm/internal/text/filename"
)

// The ways in which there can be no revision to read. A file that it lacks gives fs.ErrNotExist.
var (
	ErrNoRepository = errors.New("no git repository can be read here")
	ErrNoRevision   = errors.New("git knows no such revision")
)

// Resolve returns the commit that a revision names, in the repository that holds a file.
func Resolve(ctx context.Context, rev, path string) (commit string, err error) {
	r, err := open(ctx, rev, path)
	return r.commit, err
}

// Load reads a file and its imports from a revision. The documents have the paths that they have
// in the working tree. An import from outside the repository has no history, and is read from disk.
func Load(ctx context.Context, rev, path string, options formats.Options) (*analysis.Base, error) {
	r, err := open(ctx, rev, path)
	if err != nil {
		return nil, err
	}
	root, err := r.read(path, options)
	if err != nil {
		return nil, err
	}
	return analysis.Load(root, r), ctx.Err()
}

// revision is the files of one commit.
type revision struct {
	ctx    context.Context
	top    string // the repository's folder, without symbolic links
	commit string
}

func open(ctx context.Context, rev, path string) (revision, error) {
	r := revision{ctx: ctx, top: onDisk(filepath.Dir(path))}
	top, err := r.git("", "rev-parse", "--show-toplevel")
	if err != nil {
		return revision{}, errors.Join(ctx.Err(), fmt.Errorf("%w (%w)", ErrNoRepository, err))
	}
	r.top = onDisk(strings.TrimSuffix(string(top), "\n"))
	// Names go in on standard input, where none can be taken for an option. A search such as
	// ":/text" would swallow a suffix, so the commit is asked for in a second step.
	r.commit = rev
	for _, suffix := range []string{"", "^{commit}"} {
		fields, err := r.describe(r.commit + suffix)
		if err != nil {
			return revision{}, err
		}
		if fields == nil {
			return revision{}, ErrNoRevision
		}
		r.commit = fields[0]
	}
	return r, nil
}

// onDisk returns the longest start of a path that exists, absolute and without symbolic links.
func onDisk(path string) string {
	if full, err := filepath.Abs(path); err == nil {
		path = full
	}
	for ; path != filepath.Dir(path); path = filepath.Dir(path) {
		if resolved, err := filename.Real(path); err == nil {
			return resolved
		}
	}
	return path
}

func (r revision) git(input string, args ...string) ([]byte, error) {
	command := exec.CommandContext(r.ctx, "git", args...)
	var complaint bytes.Buffer
	command.Dir, command.Stdin, command.Stderr = r.top, strings.NewReader(input), &complaint
	// A partial clone would go to the network for a file that it lacks.
	command.Env = append(os.Environ(), "GIT_NO_LAZY_FETCH=1", "GIT_TERMINAL_PROMPT=0")
	output, err := command.Output()
	if said, _, _ := strings.Cut(complaint.String(), "\n"); err != nil && said != "" {
		err = errors.New("git: " + strings.TrimPrefix(said, "fatal: "))
	}
	return output, err
}

// describe returns an object's id, type and size, or nil if there is no such object.
func (r revision) describe(name string) ([]string, error) {
	if name == "" || strings.ContainsAny(name, "\r\n\x00") {
		return nil, nil
	}
	output, err := r.git(name+"\n", "cat-file", "--batch-check", "--follow-symlinks")
	if err != nil {
		return nil, err
	}
	header, _, _ := strings.Cut(string(output), "\n")
	switch fields := strings.Fields(header); {
	case len(fields) == 2 && fields[0] == "symlink":
		return nil, errLeavesRepository
	case len(fields) != 3 || strings.HasSuffix(header, " missing") || strings.HasSuffix(header, " ambiguous"):
		return nil, nil
	default:
		return fields, nil
	}
}

var errLeavesRepository = errors.New("it is a link that leads out of the repository")

// absent is fs.ErrNotExist, in words that fit.
type absent struct{}

func (absent) Error() string { return "that revision has no such file" }
func (absent) Unwrap() error { return fs.ErrNotExist }

// Open reads an import.
func (r revision) Open(path string) (*analysis.Document, error) {
	document, err := r.read(path, formats.Options{})
	if errors.Is(err, errOutside) || errors.Is(err, errLeavesRepository) {
		return analysis.Disk{}.Open(path)
	}
	return document, err
}

var errOutside = errors.New("it is outside the repository")

// inside returns a path from the repository's folder. Links within the repository
// are left for git to follow, since the revision may have had others.
func (r revision) inside(path string) (string, error) {
	path, err := filepath.Abs(path)
	if err != nil {
		return "", err
	}
	found, rest := "", ""
	for ; path != filepath.Dir(path); path, rest = filepath.Dir(path), filepath.Join(filepath.Base(path), rest) {
		resolved, err := filename.Real(path)
		if err != nil {
			continue
		}
		if from, err := filepath.Rel(r.top, resolved); err == nil && filepath.IsLocal(from) {
			found = filepath.Join(from, rest)
		}
	}
	if found == "" {
		return "", errOutside
	}
	return filepath.ToSlash(found), nil
}

// find describes a file. Where the disk ignores letter case, an import may too, but git's names never do.
func (r revision) find(name string) ([]string, error) {
	if fields, err := r.describe(r.commit + ":" + name); fields != nil || err != nil {
		return fields, err
	}
	if ignores, err := r.git("", "config", "--bool", "--default=false", "core.ignoreCase"); err != nil || string(ignores) != "true\n" {
		return nil, err
	}
	names, err := r.git("", "ls-tree", "-r", "-z", "--name-only", r.commit)
	for other := range strings.SplitSeq(string(names), "\x00") {
		if strings.EqualFold(other, name) {
			return r.describe(r.commit + ":" + other)
		}
	}
	return nil, err
}

func (r revision) read(path string, options formats.Options) (*analysis.Document, error) {
	name, err := r.inside(path)
	if err != nil {
		return nil, err
	}
	fields, err := r.find(name)
	switch {
	case err != nil:
		return nil, err
	case fields == nil:
		return nil, absent{}
	case fields[1] != "blob":
		return nil, errors.New("it is a folder, not a file")
	}
	if size, err := strconv.Atoi(fields[2]); err != nil || size > grammar.MaxFileSize {
		return nil, grammar.ErrTooLarge
	}
	data, err := r.git("", "cat-file", "blob", fields[0])
	if err != nil {
		return nil, err
	}
	return analysis.Read(path, data, options)
}

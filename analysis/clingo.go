package analysis

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"

	"github.com/klm-lang/klm/analysis/internal/clingo"
)

// ErrNoClingo is the error of FindClingo when no clingo was named, and none was found.
var ErrNoClingo = errors.New("clingo was not found; install it (with pip, or on Debian and Ubuntu as the package gringo), or set KLM_CLINGO to its path")

// ClingoOptions tell where to look for clingo.
type ClingoOptions struct {
	Path         string // from a flag or a setting
	Node, Script string // Node.js, and the WebAssembly clingo that the VS Code extension ships
}

// Clingo is a clingo that works. It is safe for concurrent use.
type Clingo struct {
	runner  clingo.Runner
	version string
}

// FindClingo takes the first of these that is there: Path, the variable KLM_CLINGO, a clingo on PATH,
// a Python on PATH with the module clingo, Script. A path that ends in .js is run like Script, and
// that of a Python stands for its module. The result needs closing.
func FindClingo(ctx context.Context, options ClingoOptions) (*Clingo, error) {
	if named := cmp.Or(options.Path, os.Getenv("KLM_CLINGO")); named != "" {
		return startClingo(ctx, named, options.Node)
	}
	err := ErrNoClingo
	if path := clingo.OnPath("clingo"); path != "" {
		var found *Clingo
		if found, err = startClingo(ctx, path, options.Node); err == nil {
			return found, nil
		}
	}
	// Nobody asked for the one on PATH, so if it is broken or old, another serves.
	for _, python := range clingo.Pythons() {
		if module, lacking := startClingo(ctx, python, options.Node); lacking == nil {
			return module, nil
		}
	}
	if options.Script != "" {
		return startClingo(ctx, options.Script, options.Node)
	}
	return nil, err
}

func startClingo(ctx context.Context, path, node string) (*Clingo, error) {
	runner, err := runnerAt(path, node)
	version := ""
	if err == nil {
		version, err = clingo.Version(ctx, runner)
	}
	if err != nil {
		runner.Close()
		if failure, ok := errors.AsType[*fs.PathError](err); ok && failure.Path == path {
			err = failure.Err
		} else if errors.Is(err, exec.ErrNotFound) && filepath.Base(path) != path {
			err = syscall.ENOENT // Windows blames PATH even for a path
		}
		return nil, fmt.Errorf("cannot use clingo at `%s`: %w", path, err)
	}
	return &Clingo{runner, version}, nil
}

func runnerAt(path, node string) (clingo.Runner, error) {
	if strings.HasSuffix(path, ".js") {
		return clingo.NewWorker(cmp.Or(node, "node"), path), nil
	}
	return clingo.NativeAt(path)
}

// Version returns clingo's version, such as 5.4.1.
func (c *Clingo) Version() string { return c.version }

// Close ends the process that the bundled clingo keeps between solves.
func (c *Clingo) Close() { c.runner.Close() }

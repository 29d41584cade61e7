package analysis

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"strings"
	"time"

	"github.com/klm-lang/klm/analysis/internal/clingo"
	"github.com/klm-lang/klm/analysis/internal/logic"
)

// ErrNoClingo is the error of FindClingo when no clingo was named, and none was found.
var ErrNoClingo = errors.New("clingo was not found; install it (on Debian and Ubuntu, the package is gringo), or set KLM_CLINGO to its path")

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

// FindClingo takes the first of these that is there: Path, the variable KLM_CLINGO, a clingo
// on PATH, Script. A path that ends in .js is run like Script. The result needs closing.
func FindClingo(ctx context.Context, options ClingoOptions) (*Clingo, error) {
	if named := cmp.Or(options.Path, os.Getenv("KLM_CLINGO")); named != "" {
		return startClingo(ctx, named, options.Node)
	}
	found, err := (*Clingo)(nil), ErrNoClingo
	if path, missing := exec.LookPath("clingo"); missing == nil {
		found, err = startClingo(ctx, path, options.Node)
	}
	// Nobody asked for the one on PATH, so if it is broken or old, the bundled one serves.
	if err != nil && options.Script != "" {
		return startClingo(ctx, options.Script, options.Node)
	}
	return found, err
}

func startClingo(ctx context.Context, path, node string) (*Clingo, error) {
	var runner clingo.Runner = clingo.Native{Path: path}
	var err error
	if strings.HasSuffix(path, ".js") {
		runner = clingo.NewWorker(cmp.Or(node, "node"), path)
		_, err = os.Stat(path)
	}
	version := ""
	if err == nil {
		version, err = clingo.Version(ctx, runner)
	}
	if err != nil {
		runner.Close()
		if failure, ok := errors.AsType[*fs.PathError](err); ok && failure.Path == path {
			err = failure.Err
		}
		return nil, fmt.Errorf("cannot use clingo at `%s`: %w", path, err)
	}
	return &Clingo{runner, version}, nil
}

// Version returns clingo's version, such as 5.4.1.
func (c *Clingo) Version() string { return c.version }

// Close ends the process that the bundled clingo keeps between solves.
func (c *Clingo) Close() { c.runner.Close() }

// Rank runs BaseRank through clingo, from the statements alone. It also answers those of the
// questions that are classical, or under rational or lexicographic closure. The Ranking gives
// these answers when asked the same Question values, and leaves all else to the built-in engine.
func (c *Clingo) Rank(ctx context.Context, b *Base, questions []Question, progress Progress) (*Ranking, error) {
	var taken []Question
	var asked []*logic.Question
	for _, q := range questions {
		if closure, err := ClosureNamed(q.Closure); err == nil && (!q.Claim.Defeasible() || closure == "rational" || closure == "lexicographic") {
			taken, asked = append(taken, q), append(asked, b.logic().Ask(q.Claim))
		}
	}
	result, err := clingo.Rank(ctx, c.runner, b.logic(), asked, progress)
	if err != nil {
		return nil, err
	}
	ranking := &Ranking{
		Base: b, Engine: EngineClingo, Version: c.version, Consistent: result.Consistent, Levels: result.Ranks.Levels(),
		ranks: result.Ranks, answers: make(map[Question]Verdict, len(taken)),
	}
	for i, q := range taken {
		outcome := result.Rational[i]
		if q.Claim.Defeasible() && strings.EqualFold(q.Closure, "lexicographic") {
			if outcome, err = c.lexicographic(ctx, result, i); errors.Is(err, context.DeadlineExceeded) {
				continue
			} else if err != nil {
				return nil, err
			}
		}
		if ranking.answers[q] = verdictOf(q.Claim, outcome); !result.Consistent {
			ranking.answers[q] = Inconsistent
		}
	}
	return ranking, nil
}

// lexicographic takes at most half of the time left, so that one hard question does not cost the others theirs.
func (c *Clingo) lexicographic(ctx context.Context, result *clingo.Result, question int) (logic.Outcome, error) {
	if deadline, limited := ctx.Deadline(); limited {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, time.Until(deadline)/2)
		defer cancel()
	}
	return result.Lexicographic(ctx, c.runner, question)
}

package solve

import (
	"context"
	"sync"
	"time"

	"github.com/klm-lang/klm/analysis"
)

const (
	// maxSolves keeps "Save All" from starting a process for every file at once.
	maxSolves = 2
	// findPatience bounds the wait for a clingo to tell its version.
	findPatience = 30 * time.Second
)

// unavailable is the reason why there is no clingo to run.
type unavailable struct{ error }

// Pool shares clingo between runs, so that the bundled one stays alive between solves.
type Pool struct {
	node, script string
	slots        chan struct{}

	mu    sync.Mutex
	found map[string]*analysis.Clingo // by the setting
}

// NewPool returns a pool whose last resort is the bundled clingo, if there is one.
func NewPool(node, script string) *Pool {
	return &Pool{node: node, script: script, slots: make(chan struct{}, maxSolves), found: map[string]*analysis.Clingo{}}
}

// acquire waits for a turn to solve, which lasts until release.
func (p *Pool) acquire(ctx context.Context, path string) (clingo *analysis.Clingo, release func(), err error) {
	select {
	case p.slots <- struct{}{}:
	case <-ctx.Done():
		return nil, nil, ctx.Err()
	}
	release = func() { <-p.slots }
	if clingo, err = p.find(ctx, path); err != nil {
		release()
		return nil, nil, unavailable{err}
	}
	return clingo, release, nil
}

// find does not remember a failure, so a clingo installed later is found on the next save.
func (p *Pool) find(ctx context.Context, path string) (*analysis.Clingo, error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if clingo := p.found[path]; clingo != nil {
		return clingo, nil
	}
	ctx, cancel := context.WithTimeout(ctx, findPatience)
	defer cancel()
	clingo, err := analysis.FindClingo(ctx, analysis.ClingoOptions{Path: path, Node: p.node, Script: p.script})
	if err == nil {
		p.found[path] = clingo
	}
	return clingo, err
}

// Close ends the processes that are kept alive. No run may be under way.
func (p *Pool) Close() {
	for _, clingo := range p.found {
		clingo.Close()
	}
}

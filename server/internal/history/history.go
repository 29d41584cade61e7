// Package history finds an earlier version of a base, to show what has changed since.
package history

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"sync"

	"github.com/klm-lang/klm/analysis"
	"github.com/klm-lang/klm/grammar/formats"
	"github.com/klm-lang/klm/internal/gitfiles"
	"github.com/klm-lang/klm/server/internal/workspace"
)

// Source tells what an earlier base was taken from.
type Source string

// The sources, from the one that is preferred.
const (
	Baseline Source = "baseline"
	Commit   Source = "commit"
	Save     Source = "save"
)

// Earlier is the base that a file is compared with.
type Earlier struct {
	*analysis.Base
	Source Source
	Since  string // the source in words
}

// maxKept bounds the committed bases that are kept, each with its ranks.
const maxKept = 4

// Store keeps the last few committed bases, since a live comparison asks after every edit.
// Its zero value is ready, and safe for concurrent use.
type Store struct {
	mu   sync.Mutex
	kept []committed // the oldest first
}

type committed struct {
	path, commit string
	base         *analysis.Base
}

// Given takes a text for the file, with the imports as they are now.
func Given(now workspace.Snapshot, file *workspace.File, text string) *Earlier {
	return &Earlier{now.Load(file.WithText(text)).Base, Baseline, "since the base was opened"}
}

// Last finds the last commit of a file, or else its last save. Git obeys the settings of
// the repository that it runs in, so it runs only if that is trusted.
func (s *Store) Last(ctx context.Context, now workspace.Snapshot, file *workspace.File, trusted bool) (*Earlier, error) {
	if file.Path == "" {
		return unsaved(now, file), nil
	}
	if trusted {
		switch found, err := s.committed(ctx, file.Path); {
		case err == nil:
			return &Earlier{found.base, Commit, fmt.Sprintf("since the last commit (%.7s)", found.commit)}, nil
		case !errors.Is(err, gitfiles.ErrNoRepository) && !errors.Is(err, gitfiles.ErrNoRevision) && !errors.Is(err, fs.ErrNotExist):
			return nil, fmt.Errorf("cannot read the last commit of %s: %w", file.Name(), err)
		}
	}
	saved, err := now.Saved(file)
	if errors.Is(err, fs.ErrNotExist) {
		return unsaved(now, file), nil
	} else if err != nil {
		return nil, fmt.Errorf("cannot read the last save of %s: %w", file.Name(), err)
	}
	return &Earlier{now.OnDisk().Load(saved).Base, Save, "since the last save"}, nil
}

func unsaved(now workspace.Snapshot, file *workspace.File) *Earlier {
	return &Earlier{now.Load(file.WithText("")).Base, Save, "since it was empty, as it was never saved"}
}

func (s *Store) committed(ctx context.Context, path string) (committed, error) {
	commit, err := gitfiles.Resolve(ctx, "HEAD", path)
	if err != nil {
		return committed{}, err
	}
	s.mu.Lock()
	earlier := slices.Clone(s.kept)
	s.mu.Unlock()
	for _, c := range earlier {
		if c.path == path && c.commit == commit {
			return c, nil
		}
	}
	base, err := gitfiles.Load(ctx, commit, path, formats.Options{})
	// An import that was cut short would pass for a missing one.
	if err = cmp.Or(ctx.Err(), err); err != nil {
		return committed{}, err
	}
	found := committed{path, commit, base}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.kept = append(slices.DeleteFunc(s.kept, func(c committed) bool { return c.path == path }), found)
	s.kept = slices.Delete(s.kept, 0, max(len(s.kept)-maxKept, 0))
	return found, nil
}

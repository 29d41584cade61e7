// Package settings reads the user's settings, which arrive as JSON in layers.
package settings

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"time"

	"github.com/klm-lang/klm/analysis"
)

// longestTimeLimit keeps a huge setting from overflowing a Duration.
const longestTimeLimit = 365 * 24 * time.Hour

// Settings are the choices that hold for a file.
type Settings struct {
	ClingoPath string
	TimeLimit  time.Duration
	Closure    string // empty for the language's default
	InlayHints bool
}

// Default holds where the user has chosen nothing.
var Default = Settings{TimeLimit: 10 * time.Second, InlayHints: true}

// ClosureFor returns the closure for those of a base's questions that name none.
func (s Settings) ClosureFor(base *analysis.Base) string {
	return cmp.Or(base.Closure, s.Closure, analysis.Closures()[0])
}

// With lays a JSON object over the settings, with or without an outer "klm".
// It leaves out each value that it cannot use, and returns the reasons.
func (s Settings) With(layer json.RawMessage) (Settings, []error) {
	var values map[string]any
	// Anything but an object holds no settings; Lua spells an empty one as an array.
	_ = json.Unmarshal(layer, &values)
	if section, nested := values["klm"].(map[string]any); nested {
		values = section
	}
	var faults []error
	for _, field := range []struct {
		name string
		set  func(any) error
	}{
		{"clingoPath", s.setClingoPath}, {"timeLimit", s.setTimeLimit}, {"closure", s.setClosure}, {"inlayHints", s.setInlayHints},
	} {
		if value := values[field.name]; value != nil {
			if err := field.set(value); err != nil {
				faults = append(faults, fmt.Errorf("the setting klm.%s is ignored: %w", field.name, err))
			}
		}
	}
	return s, faults
}

func (s *Settings) setClingoPath(value any) error {
	path, ok := value.(string)
	if !ok {
		return errors.New("it must be a path")
	}
	s.ClingoPath = path
	return nil
}

func (s *Settings) setTimeLimit(value any) error {
	seconds, ok := value.(float64)
	if !ok || seconds <= 0 {
		return errors.New("it must be a number of seconds above 0")
	}
	s.TimeLimit = time.Duration(min(seconds, longestTimeLimit.Seconds()) * float64(time.Second))
	return nil
}

func (s *Settings) setClosure(value any) error {
	name, ok := value.(string)
	if !ok {
		return errors.New("it must be the name of a closure")
	}
	name, err := analysis.ClosureNamed(name)
	if err == nil {
		s.Closure = name
	}
	return err
}

func (s *Settings) setInlayHints(value any) error {
	shown, ok := value.(bool)
	if !ok {
		return errors.New("it must be true or false")
	}
	s.InlayHints = shown
	return nil
}

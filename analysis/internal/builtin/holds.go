package builtin

import "github.com/klm-lang/klm/analysis/internal/logic"

// Holds evaluates a formula in the world that the last search found.
func (s Session) Holds(f *logic.Formula) bool { return f.Holds(s.value) }

// Package filename tells what a file's name means, for the library, the server and the command line alike.
package filename

import (
	"path/filepath"
	"strings"
)

// IsKLM reports whether a path has the extension .klm, in any letter case.
func IsKLM(path string) bool { return strings.EqualFold(filepath.Ext(path), ".klm") }

// Hidden reports whether a name is one that searches and completion pass over.
func Hidden(name string) bool { return strings.HasPrefix(name, ".") || name == "node_modules" }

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

// Imported returns the path that an import in a file stands for. Either slash separates, so that
// a base moves between systems. It reports false if that takes the file's path, and it has none.
func Imported(file, name string) (path string, found bool) {
	switch path = filepath.FromSlash(strings.ReplaceAll(name, `\`, "/")); {
	case filepath.IsAbs(path):
		return path, true
	case strings.HasPrefix(path, string(filepath.Separator)):
		// On Windows, this starts at the root of the file's drive or share.
		full, _ := filepath.Abs(file)
		return filepath.Join(filepath.VolumeName(full), path), file != ""
	default:
		return filepath.Join(filepath.Dir(file), path), file != ""
	}
}

//go:build !windows

package filename

import "path/filepath"

func resolve(path string) (string, error) { return filepath.EvalSymlinks(path) }

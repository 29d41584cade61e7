package main

import (
	"os"
	"path/filepath"
	"strings"

	"github.com/klm-lang/klm/internal/text/filename"
)

// expandWildcards does what the shells of Windows leave to each program.
// A pattern that matches nothing stays, so that it is reported.
func expandWildcards(patterns []string) (paths []string) {
	for _, pattern := range patterns {
		matches := matching(pattern)
		if len(matches) == 0 {
			matches = []string{pattern}
		}
		paths = append(paths, matches...)
	}
	return paths
}

// matching differs from filepath.Glob as Windows does: letter case does not count, and a bracket is only a bracket.
func matching(pattern string) (paths []string) {
	if !strings.ContainsAny(pattern[len(filepath.VolumeName(pattern)):], "*?") {
		return []string{pattern}
	}
	parent, name := filepath.Split(filepath.Clean(pattern))
	name = strings.ReplaceAll(strings.ToLower(name), "[", "[[]")
	for _, folder := range matching(parent) {
		// What is no folder, or cannot be read, has no matches.
		entries, _ := os.ReadDir(filepath.Clean(folder))
		for _, entry := range entries {
			if matches, _ := filepath.Match(name, strings.ToLower(entry.Name())); matches && !filename.Hidden(entry.Name()) {
				paths = append(paths, filepath.Join(folder, entry.Name()))
			}
		}
	}
	return paths
}

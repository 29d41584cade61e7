package main

import (
	"bytes"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/klm-lang/klm/encodings"
	"github.com/klm-lang/klm/internal/text/plain"
)

type programsCommand struct {
	Folder string `arg:"" help:"Where to write. It is made if need be."`
	File   string `arg:"" optional:"" help:"A base, whose facts go to facts.lp."`
	Force  bool   `help:"Replace files that are there and differ."`
	inputFlags
}

func (c *programsCommand) Run(t *terminal) error {
	files, err := c.contents(t)
	if err != nil {
		return err
	}
	paths := slices.Sorted(maps.Keys(files))
	for _, path := range paths {
		if present, err := os.ReadFile(path); err == nil && !c.Force && !bytes.Equal(present, files[path]) {
			return fmt.Errorf("%s is there and differs, so nothing was written; --force replaces it", path)
		}
	}
	for _, path := range paths {
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			return err
		}
		if err := os.WriteFile(path, files[path], 0o666); err != nil {
			return err
		}
		t.out.line(plain.Printable(path))
	}
	return nil
}

func (c *programsCommand) contents(t *terminal) (map[string][]byte, error) {
	files := map[string][]byte{}
	if c.File != "" {
		base, err := t.load(c.File, c.options())
		if err != nil {
			return nil, err
		}
		files[filepath.Join(c.Folder, "facts.lp")] = []byte(base.Facts())
	}
	return files, fs.WalkDir(encodings.Programs, ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			files[filepath.Join(c.Folder, name)], err = encodings.Programs.ReadFile(name)
		}
		return err
	})
}

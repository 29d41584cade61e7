package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/klm-lang/klm/internal/text/filename"
)

// replaceFile keeps the mode, the owner, and both kinds of link. Whatever happens,
// the old content or the new is whole, in the file or else in a draft beside it.
func replaceFile(path string, data []byte) error {
	path, err := filename.Real(path)
	if err != nil {
		return err
	}
	info, err := os.Stat(path)
	if err != nil {
		return err
	}
	draft, err := os.CreateTemp(filepath.Dir(path), ".klm-fmt-*")
	if err != nil {
		return err
	}
	_, err = draft.Write(data)
	drafted, unknown := draft.Stat()
	switch err = errors.Join(err, unknown, draft.Chmod(info.Mode()), draft.Sync(), draft.Close()); {
	case err != nil:
	case canStandIn(drafted, info):
		if err = os.Rename(draft.Name(), path); err == nil {
			return nil
		}
	default:
		if err = overwriteFile(path, data); errors.Is(err, errDamaged) {
			return fmt.Errorf("%w; its formatted text is in %s", err, draft.Name())
		}
	}
	return errors.Join(err, os.Remove(draft.Name()))
}

var errDamaged = errors.New("the file is only partly written")

func overwriteFile(path string, data []byte) error {
	file, err := os.OpenFile(path, os.O_RDWR, 0)
	if err != nil {
		return err
	}
	old, err := io.ReadAll(file)
	if err == nil {
		err = overwrite(file, old, data)
	}
	return errors.Join(err, file.Close())
}

type storage interface {
	io.WriterAt
	Truncate(size int64) error
	Sync() error
}

// overwrite puts the old content back if the new cannot be written. It cuts
// the file only after writing, so that the old content keeps its room on a full disk.
func overwrite(file storage, old, data []byte) error {
	store := func(content []byte) (touched bool, err error) {
		if written, err := file.WriteAt(content, 0); err != nil {
			return written > 0, err
		}
		return true, errors.Join(file.Truncate(int64(len(content))), file.Sync())
	}
	// Another program's lock refuses every write, and so leaves nothing to put back.
	touched, err := store(data)
	if err == nil || !touched {
		return err
	}
	if _, failure := store(old); failure != nil {
		return fmt.Errorf("%w: %w", errDamaged, err)
	}
	return err
}

package main

import (
	"errors"
	"os"
	"testing"
)

func TestFmtKeepsAHardLink(t *testing.T) {
	for before, after := range map[string]string{"a~>b": "a |~ b\n", "a    and    b\n\n\n": "a & b\n"} {
		t.Chdir(t.TempDir())
		write(t, "a.klm", before)
		if err := os.Link("a.klm", "b.klm"); err != nil {
			t.Skip(err)
		}
		_, stderr, exit := klm(t, "", "fmt", "-w", "a.klm")
		text, _ := os.ReadFile("b.klm")
		files, _ := os.ReadDir(".")
		if string(text) != after || len(files) != 2 || exit != exitFine {
			t.Errorf("the other name has %q, among %v; exit %d, %s", text, files, exit, stderr)
		}
	}
}

// fullDisk takes only the first bytes of a write.
type fullDisk struct {
	*os.File
	room int
}

var errFull = errors.New("no space left")

func (d fullDisk) WriteAt(data []byte, offset int64) (int, error) {
	n, err := d.File.WriteAt(data[:min(len(data), d.room)], offset)
	if n < len(data) {
		err = errFull
	}
	return n, err
}

func TestOverwritePutsTheOldTextBack(t *testing.T) {
	const old = "a~>b"
	t.Chdir(t.TempDir())
	for room, damaged := range map[int]bool{len(old) + 1: false, 1: true, 0: false} {
		write(t, "a.klm", old)
		file, err := os.OpenFile("a.klm", os.O_RDWR, 0)
		if err != nil {
			t.Fatal(err)
		}
		err = errors.Join(overwrite(fullDisk{file, room}, []byte(old), []byte("a |~ b\n")), file.Close())
		if text, _ := os.ReadFile("a.klm"); !errors.Is(err, errFull) || errors.Is(err, errDamaged) != damaged || !damaged && string(text) != old {
			t.Errorf("with room for %d bytes, got %q and the error %v", room, text, err)
		}
	}
}

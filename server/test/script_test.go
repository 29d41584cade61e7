// Package test drives the server through a real connection, as an editor does.
package test

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"testing"
	"time"

	"golang.org/x/tools/txtar"

	"github.com/klm-lang/klm/internal/testsupport/clingotest"
	"github.com/klm-lang/klm/internal/testsupport/transcript"
)

var update = flag.Bool("update", false, "rewrite the expected output in testdata")

// TestScripts plays each archive in testdata. Its files are the workspace, and its
// comment is a script: a command a line, followed by its expected output in lines
// that start with ">". Arguments may be quoted as in Go, and ‸ marks the cursor
// in an excerpt. steps_test.go, queries_test.go and panel_test.go have the commands.
func TestScripts(t *testing.T) {
	paths, err := filepath.Glob("testdata/*.txtar")
	if err != nil || len(paths) == 0 {
		t.Fatalf("no scripts: %v", err)
	}
	for _, path := range paths {
		t.Run(strings.TrimSuffix(filepath.Base(path), ".txtar"), func(t *testing.T) {
			if strings.HasSuffix(path, "_unix.txtar") && runtime.GOOS == "windows" {
				t.Skip("the script needs a POSIX system")
			}
			t.Parallel()
			archive, err := txtar.ParseFile(path)
			must(t, err)
			s := &script{editor: connect(t)}
			for _, file := range archive.Files {
				s.write(file.Name, string(file.Data))
			}
			if played := s.play(path, string(archive.Comment)); *update {
				archive.Comment = []byte(played)
				must(t, os.WriteFile(path, txtar.Format(archive), 0o644))
			}
		})
	}
}

type script struct {
	*editor
	args   []string
	output strings.Builder
	// items are those of the last explanation or comparison, and earlier the params of the last comparison.
	items   []item
	earlier object
}

// play returns the script with the output that it really had.
func (s *script) play(path, text string) string {
	var played strings.Builder
	lines := strings.SplitAfter(text, "\n")
	for i := 0; i < len(lines); i++ {
		line, number := lines[i], i+1
		if played.WriteString(line); strings.TrimSpace(line) == "" || line[0] == '#' {
			continue
		}
		want := ""
		for ; i+1 < len(lines) && strings.HasPrefix(lines[i+1], ">"); i++ {
			want += lines[i+1]
		}
		got := s.run(s.words(line), want)
		if played.WriteString(got); !transcript.Same(got, want) && !*update {
			s.t.Errorf("%s:%d: %sgot:\n%swant:\n%s", path, number, line, got, want)
		}
	}
	return played.String()
}

func (s *script) run(words []string, want string) string {
	// Some output follows no reply, as after a change on disk that no editor reports.
	if words[0] == "eventually" {
		got := s.run(words[1:], want)
		wait := patience
		if *update {
			wait = 5 * time.Second // since the wanted output may never come
		}
		for deadline := time.Now().Add(wait); !transcript.Same(got, want) && time.Now().Before(deadline); got = s.run(words[1:], want) {
			time.Sleep(20 * time.Millisecond)
		}
		return got
	}
	command := commands[words[0]]
	if command == nil {
		s.t.Fatalf("unknown command %q", words[0])
	}
	s.args = words[1:]
	s.output.Reset()
	command(s)
	var shown strings.Builder
	for line := range strings.Lines(strings.NewReplacer(s.uri(""), "$ROOT", s.folder, "$DIR", filepath.ToSlash(s.folder), "$DIR").Replace(s.output.String())) {
		shown.WriteString(strings.TrimRight("> "+line, " \n") + "\n")
	}
	return shown.String()
}

func (s *script) words(line string) (words []string) {
	line = strings.NewReplacer("$ROOT", s.uri(""), "$DIR", filepath.ToSlash(s.folder)).Replace(line)
	for name, find := range map[string]func(testing.TB) string{"$CLINGO": clingotest.Path, "$BUNDLED": clingotest.Bundled} {
		if strings.Contains(line, name) {
			line = strings.ReplaceAll(line, name, filepath.ToSlash(find(s.t)))
		}
	}
	for line = strings.TrimSpace(line); line != ""; line = strings.TrimSpace(line) {
		word, _, _ := strings.Cut(line, " ")
		length := len(word)
		if quoted, err := strconv.QuotedPrefix(line); err == nil {
			word, _ = strconv.Unquote(quoted)
			length = len(quoted)
		} else if line[0] == '{' || line[0] == '[' {
			word, length = line, len(line)
		}
		words, line = append(words, word), line[length:]
	}
	return words
}

func (s *script) printf(format string, args ...any) { fmt.Fprintf(&s.output, format+"\n", args...) }

// find returns the bounds of the only occurrence of an excerpt, or of the cursor in it.
func (s *script) find(name, excerpt string) (start, end int) {
	before, after, marked := strings.Cut(excerpt, "‸")
	text := s.text(name)
	if count := strings.Count(text, before+after); count != 1 {
		s.t.Fatalf("%s has %q %d times", name, excerpt, count)
	}
	if start = strings.Index(text, before+after); marked {
		return start + len(before), start + len(before)
	}
	return start, start + len(excerpt)
}

// selection is the excerpt that the second argument gives, or else the whole file.
func (s *script) selection() span {
	text := s.text(s.args[0])
	start, end := 0, len(text)
	if len(s.args) > 1 {
		start, end = s.find(s.args[0], s.args[1])
	}
	return span{s.position(text, start), s.position(text, end)}
}

func (s *script) cursor() object { return s.with(s.args[0], "position", s.selection().Start) }

// query makes a request once results have settled. It prints an error, and then returns the zero value.
func query[T any](s *script, method string, params any) (result T) {
	s.settle()
	reply := s.call(method, params)
	if reply.Error != nil {
		s.printf("error %d: %s", reply.Error.Code, reply.Error.Message)
		return result
	}
	return decode[T](s.t, reply.Result)
}

func (s *script) place(at location) string {
	name := s.name(at.URI)
	return fmt.Sprintf("%s:%d %q", name, at.Range.Start.Line+1, s.excerpt(name, at.Range))
}

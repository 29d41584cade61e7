package test

import (
	"net/url"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

// The import must find the unsaved buffer, and rename must reach it, however the client spells its URIs.
func TestPathsFindTheirBuffers(t *testing.T) {
	const name = "My Bases/Vögel #1 鳥.klm"
	plain := func(path string) string {
		if host, rest, _ := strings.Cut(strings.TrimPrefix(path, "//"), "/"); strings.HasPrefix(path, "//") {
			return (&url.URL{Scheme: "file", Host: host, Path: "/" + rest}).String()
		}
		return (&url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(path, "/")}).String()
	}
	type spelling struct {
		uri            func(path string) string
		imported, root string
	}
	spellings := map[string]spelling{"plain": {uri: plain, imported: name}, "backslash": {uri: plain, imported: strings.ReplaceAll(name, "/", `\`)}}
	if runtime.GOOS == "windows" {
		spellings["VS Code"] = spelling{imported: name, uri: func(path string) string {
			return strings.Replace(plain(path), path[:2], path[:1]+"%3A", 1)
		}}
		spellings["drive in capitals"] = spelling{imported: name, uri: func(path string) string { return plain(strings.ToUpper(path[:1]) + path[1:]) }}
		spellings["import in capitals"] = spelling{uri: plain, imported: strings.ToUpper(name)}
		spellings["URI in capitals"] = spelling{imported: name, uri: func(path string) string { return plain(strings.ToUpper(path)) }}
		if share := os.Getenv("KLM_TEST_SHARE"); share != "" {
			spellings["share"] = spelling{plain, name, share}
		}
	}
	for title, c := range spellings {
		t.Run(title, func(t *testing.T) {
			if c.root != "" {
				t.Setenv("TMP", c.root)
			}
			e := connect(t)
			e.write(name, "bird |~ !flies\r\n")
			e.initialize("bare", nil)
			lib, main := c.uri(filepath.ToSlash(e.path(name))), c.uri(filepath.ToSlash(e.path("main.klm")))
			e.open(main, "import \""+c.imported+"\"\r\nexpect bird |~ flies\r\n")
			e.await("the failure", func() bool {
				return len(e.diagnostics[main].Diagnostics) == 1 && e.diagnostics[main].Diagnostics[0].Code == "expectation"
			})
			e.open(lib, "\r\nbird |~ flies\r\n")
			e.await("the pass", func() bool { return len(e.diagnostics[main].Diagnostics) == 0 })
			params := e.with(main, "position", position{1, 8})
			params["newName"] = "fowl"
			changes := decode[struct{ Changes map[string][]textEdit }](t, e.call("textDocument/rename", params).Result).Changes
			if len(changes) != 2 || len(changes[main]) != 1 || len(changes[lib]) != 1 || changes[lib][0].Range.Start.Line != 1 {
				t.Errorf("rename gives %v", changes)
			}
		})
	}
}

func TestWindowsShowsAFileOnceInAnyLetterCase(t *testing.T) {
	if runtime.GOOS != "windows" {
		t.Skip("letter case may count here")
	}
	e := start(t, "bare", nil)
	e.write("lib/birds.klm", "bird |~\r\n")
	e.open("a.klm", "import \"LIB/birds.klm\"\r\n")
	e.open("b.klm", "import \"lib/Birds.klm\"\r\n")
	e.await("both imports", func() bool {
		return len(e.diagnostics[e.uri("a.klm")].Diagnostics)*len(e.diagnostics[e.uri("b.klm")].Diagnostics) > 0
	})
	e.settle()
	e.mu.Lock()
	defer e.mu.Unlock()
	var shown []string
	for uri, p := range e.diagnostics {
		if name := e.name(uri); name != "a.klm" && name != "b.klm" && len(p.Diagnostics) > 0 {
			shown = append(shown, name)
		}
	}
	if len(shown) != 1 || shown[0] != "lib/birds.klm" {
		t.Errorf("the error shows in %q", shown)
	}
}

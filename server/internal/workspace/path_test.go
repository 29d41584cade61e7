package workspace

import (
	"testing"

	"go.lsp.dev/uri"
)

func TestPathOfURI(t *testing.T) {
	for _, c := range []struct{ address, windows, posix string }{
		{"file:///C:/Bases/birds.klm", `c:\Bases\birds.klm`, "/c:/Bases/birds.klm"},
		{"file:///c%3A/My%20Bases/V%C3%B6gel.klm", `c:\My Bases\Vögel.klm`, "/c:/My Bases/Vögel.klm"},
		{"file://host/share/birds.klm", `\\host\share\birds.klm`, "//host/share/birds.klm"},
		{"file:///bases/100%25%20%231.klm", `\bases\100% #1.klm`, "/bases/100% #1.klm"},
		{"file://localhost/bases/birds.klm", `\bases\birds.klm`, "/bases/birds.klm"},
		{"untitled:Untitled-1", "", ""},
		{"untitled:/bases/birds.klm", "", ""},
		{"git:/bases/birds.klm?ref", "", ""},
	} {
		for platform, want := range map[uri.Platform]string{uri.PlatformWindows: c.windows, uri.PlatformPOSIX: c.posix} {
			if got := pathOn(platform, uri.URI(c.address)); got != want {
				t.Errorf("%s on platform %d is %q, want %q", c.address, platform, got, want)
			}
		}
	}
}

// An import's path must find the buffer, however the editor spelt its URI.
func TestWindowsPathFindsItsBuffer(t *testing.T) {
	for _, spelling := range []uri.URI{"file:///C:/My%20Bases/a(1).klm", "file:///c%3A/My%20Bases/a%281%29.klm", "file:///c%3a/My Bases/a(1).klm"} {
		snapshot := NewSnapshot("utf-16")
		snapshot = snapshot.With(snapshot.NewBuffer(spelling, "klm", "", 1))
		for _, path := range []string{`C:\My Bases\a(1).klm`, `c:/My Bases/a(1).klm`} {
			if buffer := snapshot.Buffer(uri.FileFor(uri.PlatformWindows, path)); buffer == nil || buffer.URI != spelling {
				t.Errorf("%s does not find %s", path, spelling)
			}
		}
	}
}

func TestMountedFileSystems(t *testing.T) {
	for address, want := range map[uri.URI]string{
		"vscode-vfs://github/o/r/a.klm":             "/vscode-vfs:github/o/r/a.klm",
		"vscode-vfs://github%2B7b22/o/V%C3%B6g.klm": "/vscode-vfs:github+7b22/o/Vög.klm",
		"vscode-remote://host:80/a%20%23b.klm":      "/vscode-remote:host:80/a #b.klm",
		"vscode-test-web://mount":                   "/vscode-test-web:mount",
		"memfs:/a.klm":                              "/memfs:/a.klm",
		"untitled:/a.klm":                           "",
		"inmemory:model":                            "",
		"git:/a.klm?ref":                            "",
	} {
		if path := mountedPath(address); path != want {
			t.Errorf("%s is %q, want %q", address, path, want)
		} else if back := mountedURI(path); path != "" && back != Canonical(address) {
			t.Errorf("%s comes back as %s", address, back)
		}
	}
	for _, path := range []string{"/bases/a.klm", "/c:/bases/a.klm"} {
		if got := mountedURI(path); got != uri.File(path) {
			t.Errorf("%s is %s", path, got)
		}
	}
}

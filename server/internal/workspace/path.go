package workspace

import (
	"path/filepath"
	"runtime"

	"go.lsp.dev/uri"
)

// Canonical returns the one spelling of a URI under which it is looked up.
// Clients differ in escapes and in the case of a drive letter.
func Canonical(u uri.URI) uri.URI {
	if parsed, err := uri.Parse(string(u)); err == nil {
		return parsed
	}
	return u
}

// PathOf returns the path of a file URI, and "" for any other URI.
func PathOf(u uri.URI) string {
	if runtime.GOOS == "windows" {
		return pathOn(uri.PlatformWindows, u)
	}
	return pathOn(uri.PlatformPOSIX, u)
}

func pathOn(platform uri.Platform, u uri.URI) string {
	if u = Canonical(u); !u.IsFile() {
		return ""
	}
	if u.Authority() == "localhost" {
		u = "file://" + u[len("file://localhost"):]
	}
	// The library strips the slash before a drive letter on any system, which makes the path relative.
	if platform == uri.PlatformPOSIX && u.Authority() == "" {
		return u.Path()
	}
	return uri.FsPathFor(u, platform, false)
}

// identify gives the same name to all the paths that lead to one file.
func identify(u uri.URI) string {
	path := PathOf(u)
	if path == "" {
		return string(Canonical(u))
	}
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		path = resolved
	} else if folder, err := filepath.EvalSymlinks(filepath.Dir(path)); err == nil {
		path = filepath.Join(folder, filepath.Base(path))
	}
	return string(uri.File(path))
}

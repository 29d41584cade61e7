// Package transcript lets one recorded output serve on every system.
package transcript

import (
	"runtime"
	"strings"
	"syscall"
)

// Same reports whether two outputs differ at most in what Windows writes its own way:
// the separator in paths, and the words for a missing file or folder.
func Same(got, want string) bool {
	if runtime.GOOS != "windows" {
		return got == want
	}
	const missing = "no such file or directory"
	posix := strings.NewReplacer(`\\`, "/", `\`, "/", syscall.ENOENT.Error(), missing, syscall.ENOTDIR.Error(), missing)
	return posix.Replace(got) == posix.Replace(want)
}

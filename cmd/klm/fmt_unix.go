//go:build unix

package main

import (
	"io/fs"
	"syscall"
)

// canStandIn reports whether renaming a draft over a file would neither split a hard link nor change the owner.
func canStandIn(draft, file fs.FileInfo) bool {
	ours, isOurs := draft.Sys().(*syscall.Stat_t)
	theirs, isTheirs := file.Sys().(*syscall.Stat_t)
	return isOurs && isTheirs && theirs.Nlink == 1 && ours.Uid == theirs.Uid && ours.Gid == theirs.Gid
}

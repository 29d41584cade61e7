//go:build !unix

package main

import "io/fs"

// canStandIn is false where a file's description does not tell of its hard links.
func canStandIn(_, _ fs.FileInfo) bool { return false }

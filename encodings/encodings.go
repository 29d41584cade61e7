// Package encodings holds the ASP programs that klm runs through clingo, and
// under literal/ the stand-alone ones for bases of literals.
package encodings

import "embed"

// Programs holds each .lp file under its path in this folder.
//
//go:embed *.lp literal/*.lp
var Programs embed.FS

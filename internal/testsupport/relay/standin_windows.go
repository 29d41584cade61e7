package main

import (
	"bytes"
	"encoding/gob"
	"io"
	"net"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unsafe"

	"golang.org/x/sys/windows"
)

func run() (exit int, err error) {
	self, err := os.Executable()
	if err != nil {
		return 0, err
	}
	text, err := os.ReadFile(filepath.Join(filepath.Dir(self), addressFile))
	if err != nil {
		return 0, err
	}
	address, password, _ := strings.Cut(strings.TrimSpace(string(text)), " ")
	connection, err := net.Dial("tcp", address)
	if err != nil {
		return 0, err
	}
	asked := request{password, strings.TrimSuffix(filepath.Base(self), ".exe"), unixPath("."), os.Args[1:]}
	if asked.Program == "node" {
		asked.Args[0] = unixPath(asked.Args[0])
	}
	in, out := gob.NewDecoder(connection), gob.NewEncoder(connection)
	if err := out.Encode(asked); err != nil {
		return 0, err
	}
	go func() {
		// A broken connection shows where it is read.
		_, _ = io.Copy(chunkWriter{Encoder: out}, os.Stdin)
		_ = out.Encode(chunk{End: true})
	}()
	for {
		var next chunk
		switch err = in.Decode(&next); {
		case err != nil || next.End:
			return next.Exit, err
		case next.Stderr:
			_, err = os.Stderr.Write(asked.asOnWindows(next.Data))
		case slices.Contains(asked.Args, "--show-toplevel"):
			_, err = os.Stdout.WriteString(filepath.ToSlash(windowsPath(strings.TrimSuffix(string(next.Data), "\n"))) + "\n")
		default:
			_, err = os.Stdout.Write(asked.asOnWindows(next.Data))
		}
		if err != nil {
			return 0, err
		}
	}
}

// asOnWindows ends clingo's lines as the C library of Windows does. Git and Node write bytes as they are.
func (r request) asOnWindows(output []byte) []byte {
	if r.Program != "clingo" {
		return output
	}
	return bytes.ReplaceAll(output, []byte("\n"), []byte("\r\n"))
}

var kernel = windows.NewLazySystemDLL("kernel32.dll")

func unixPath(path string) string {
	result, _, _ := kernel.NewProc("wine_get_unix_file_name").Call(uintptr(unsafe.Pointer(windows.StringToUTF16Ptr(path))))
	return windows.BytePtrToString(*(**byte)(unsafe.Pointer(&result)))
}

func windowsPath(path string) string {
	result, _, _ := kernel.NewProc("wine_get_dos_file_name").Call(uintptr(unsafe.Pointer(&append([]byte(path), 0)[0])))
	return windows.UTF16PtrToString(*(**uint16)(unsafe.Pointer(&result)))
}

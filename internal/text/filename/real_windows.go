package filename

import (
	"cmp"
	"os"
	"path/filepath"
	"strings"

	"golang.org/x/sys/windows"
)

func resolve(path string) (string, error) {
	final, err := finalPath(path)
	if err != nil {
		// Not every file system can tell.
		return filepath.EvalSymlinks(path)
	}
	// Not every one corrects the letter case. EvalSymlinks does, if it may list each folder on the way.
	if spelt, err := filepath.EvalSymlinks(final); err == nil {
		return spelt, nil
	}
	return final, nil
}

// finalPath also resolves junctions, through which EvalSymlinks refuses to go,
// and drive letters that stand for a folder or a share.
func finalPath(path string) (string, error) {
	name, err := windows.UTF16PtrFromString(path)
	if err != nil {
		return "", err
	}
	// It asks for no access, so no other program's lock is in the way.
	const sharing = windows.FILE_SHARE_READ | windows.FILE_SHARE_WRITE | windows.FILE_SHARE_DELETE
	file, err := windows.CreateFile(name, 0, sharing, nil, windows.OPEN_EXISTING, windows.FILE_FLAG_BACKUP_SEMANTICS, 0)
	if err != nil {
		return "", err
	}
	defer func() { _ = windows.CloseHandle(file) }()
	var buffer [4096]uint16
	length, err := windows.GetFinalPathNameByHandle(file, &buffer[0], uint32(len(buffer)), 0)
	if err != nil || int(length) >= len(buffer) {
		return "", cmp.Or(err, error(windows.ERROR_FILENAME_EXCED_RANGE))
	}
	final := strings.TrimPrefix(strings.Replace(windows.UTF16ToString(buffer[:length]), `\\?\UNC\`, `\\`, 1), `\\?\`)
	_, err = os.Lstat(final)
	return final, err
}

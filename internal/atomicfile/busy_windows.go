package atomicfile

import (
	"errors"

	"golang.org/x/sys/windows"
)

// isBusy takes a denial for an open file too, since that is what Windows says of an open target.
func isBusy(err error) bool {
	return errors.Is(err, windows.ERROR_SHARING_VIOLATION) || errors.Is(err, windows.ERROR_ACCESS_DENIED)
}

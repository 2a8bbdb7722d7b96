//go:build !linux

package atomicfile

import "os"

func createTemporary(name string) (*os.File, error) { return createNamed(name) }

func giveName(*os.File) error { return nil }

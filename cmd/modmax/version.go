package main

import (
	"runtime/debug"
	"sync"
)

// version is set by the linker in a release.
var version string

// buildVersion is kept, since Go parses the list of all modules each time that it is asked.
var buildVersion = sync.OnceValue(func() string {
	if version != "" {
		return version
	}
	if info, ok := debug.ReadBuildInfo(); ok {
		return info.Main.Version
	}
	return ""
})

//go:build !unix

package main

// dieOfClosedPipe does nothing where there is no SIGPIPE.
func dieOfClosedPipe() {}

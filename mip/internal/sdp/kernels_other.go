//go:build !amd64 || purego

package sdp

func sweep(r *rows, free []int32) { sweepPortable(r, free) }

func measure(r *rows) { measurePortable(r) }

func resum(r *rows) { resumPortable(r) }

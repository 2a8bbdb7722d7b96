package main

import (
	"runtime/debug"
	"time"
)

const (
	// ballastSize is that of an array which is never touched, and so takes no memory. The garbage collector counts
	// it, and so runs seldom in a small job.
	ballastSize = 32 << 20
	// shortCommand is how long the collector waits at the start. A command can fill little memory in that time.
	shortCommand = 20 * time.Millisecond
	// collectorOff is the percentage at which only the limit on memory starts a collection.
	collectorOff = -1
)

// postponeCollection spares a short command the collection that the ballast would set off.
func postponeCollection() {
	percent := debug.SetGCPercent(collectorOff)
	time.AfterFunc(shortCommand, func() {
		if chosen := debug.SetGCPercent(percent); chosen != collectorOff {
			// The command has made its own choice meanwhile.
			debug.SetGCPercent(chosen)
		}
	})
}

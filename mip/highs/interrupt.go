package highs

import (
	"context"
	"sync"
	"sync/atomic"

	"github.com/ebitengine/purego"
)

// watch decides when a solve is interrupted.
type watch struct {
	ctx context.Context
	// checks counts the MIP's callbacks, up to limit if that is not 0.
	checks, limit int64
}

// C may not keep Go pointers, so the callback finds its watch by a number.
var (
	watches     sync.Map
	lastWatchID atomic.Uintptr
)

func (w *watch) register() (id uintptr, release func()) {
	id = lastWatchID.Add(1)
	watches.Store(id, w)
	return id, func() { watches.Delete(id) }
}

// interruptCallback is made once, because purego never frees a callback. The
// flag is the first field of HighsCallbackDataIn.
var interruptCallback = sync.OnceValue(func() uintptr {
	return purego.NewCallback(func(kind, _, _ uintptr, interrupt *int32, id uintptr) uintptr {
		found, ok := watches.Load(id)
		if !ok || interrupt == nil {
			return 0
		}
		w := found.(*watch)
		if int32(kind) == callbackMIPInterrupt {
			w.checks++
		}
		if w.ctx.Err() != nil || w.limit > 0 && w.checks > w.limit {
			*interrupt = 1
		}
		return 0
	})
})

package record

import "github.com/modmax/modmax/internal/witness"

// Divisions returns the witnesses that a recorder holds.
func Divisions(r *witness.Recorder) map[any]any {
	held := map[any]any{}
	for key, w := range r.Ledger().(*Ledger).divisions {
		held[key] = w
	}
	return held
}

package atomicfile

import (
	"errors"
	"testing"
	"testing/synctest"
)

func TestRetryOutlastsOnlyABusyFile(t *testing.T) {
	busy, lasting := errors.New("busy"), errors.New("lasting")
	for _, c := range []struct {
		name               string
		failure, want      error
		failures, attempts int
	}{
		{"busy for a moment", busy, nil, 3, 4},
		{"busy for ever", busy, busy, 1000, 10},
		{"another fault", lasting, lasting, 3, 1},
	} {
		synctest.Test(t, func(t *testing.T) {
			attempts := 0
			err := retry(func() error {
				attempts++
				if attempts <= c.failures {
					return c.failure
				}
				return nil
			}, func(err error) bool { return errors.Is(err, busy) })
			if !errors.Is(err, c.want) || attempts != c.attempts {
				t.Errorf("%s: %v after %d attempts", c.name, err, attempts)
			}
		})
	}
}

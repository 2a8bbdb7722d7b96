package main

import (
	"strings"
	"testing"
)

func TestBarCoversItsLastLineAndNeverWraps(t *testing.T) {
	var screen strings.Builder
	bar := terminalBar{out: &screen, columns: func() int { return 24 }}
	bar.clear()
	bar.show(0.5, "a line that is too long")
	bar.show(1.5, "short")
	bar.clear()
	want := "\r[######      ] a line t\r" + "\r[############] short   \r" + "\r" + strings.Repeat(" ", 20) + "\r"
	if screen.String() != want {
		t.Errorf("the terminal got %q, not %q", screen.String(), want)
	}
}

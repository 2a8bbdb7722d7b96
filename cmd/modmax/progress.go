package main

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/term"

	"github.com/modmax/modmax"
	"github.com/modmax/modmax/mip"
)

const (
	redrawInterval = 150 * time.Millisecond
	barWidth       = 12
	// usualColumns is the width of a terminal that does not tell its own.
	usualColumns = 80
)

func isTerminal(w io.Writer) bool {
	file, ok := w.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}

func terminalColumns() int {
	if columns, _, err := term.GetSize(int(os.Stderr.Fd())); err == nil && columns > 0 {
		return columns
	}
	return usualColumns
}

// display is where progress is shown. One that fails does no harm.
type display interface {
	show(share float64, line string)
	clear()
}

// terminalBar redraws one line with a carriage return, which every terminal knows. The libraries for such bars
// slow the start of every command.
type terminalBar struct {
	out     io.Writer
	columns func() int
	// drawn is the length of what the line shows now.
	drawn int
}

func (b *terminalBar) show(share float64, line string) {
	filled := strings.Repeat("#", min(max(int(barWidth*share), 0), barWidth))
	b.draw(fmt.Sprintf("[%-*s] %s", barWidth, filled, line))
}

func (b *terminalBar) clear() {
	if b.drawn > 0 {
		b.draw("")
	}
}

// draw leaves the last column empty, since a carriage return cannot undo a line that has wrapped.
func (b *terminalBar) draw(text string) {
	room := b.columns() - 1
	_, _ = fmt.Fprintf(b.out, "\r%-*.*s\r", min(b.drawn, room), room, text)
	b.drawn = len(text)
}

func (a *app) newDisplay() display {
	if a.pipe != nil {
		return pipeProgress{a.pipe}
	}
	return &terminalBar{out: a.stderr, columns: terminalColumns}
}

func (a *app) newLog() io.Writer {
	if a.pipe != nil {
		return a.pipe.Log()
	}
	return a.stderr
}

// showProgress keeps a display current until stop is called. Work that ends before the first drawing starts no
// goroutine for it. A log takes the place of the display.
func (a *app) showProgress() (stop func()) {
	if a.log {
		a.options.Log = a.newLog()
		return func() {}
	}
	if a.quiet || !a.onTerminal && a.pipe == nil {
		return func() {}
	}
	var latest atomic.Pointer[modmax.Progress]
	latest.Store(&modmax.Progress{Stage: "search"})
	a.options.Progress = func(p modmax.Progress) { latest.Store(&p) }

	done := make(chan struct{})
	var drawing sync.WaitGroup
	drawing.Add(1)
	first := time.AfterFunc(redrawInterval, func() {
		defer drawing.Done()
		a.drawProgress(&latest, done)
	})
	return func() {
		close(done)
		if !first.Stop() {
			drawing.Wait()
		}
	}
}

func (a *app) drawProgress(latest *atomic.Pointer[modmax.Progress], done <-chan struct{}) {
	bar := a.newDisplay()
	defer bar.clear()
	ticks := time.Tick(redrawInterval)
	for {
		p := *latest.Load()
		bar.show(completion(p), progressLine(p, time.Since(a.started)))
		select {
		case <-done:
			return
		case <-ticks:
		}
	}
}

func completion(p modmax.Progress) float64 {
	if p.Stage == "prove" {
		return max(0, 1-mip.Gap(p.Modularity, p.UpperBound))
	}
	return float64(p.Proved) / float64(max(p.Total, 1))
}

func progressLine(p modmax.Progress, elapsed time.Duration) string {
	line := fmt.Sprintf("%-7s %4.0f s", p.Stage, elapsed.Seconds())
	if p.Modularity != 0 {
		line += fmt.Sprintf("  Q %.6f", p.Modularity)
	}
	if p.Stage == "prove" {
		line += fmt.Sprintf("  bound %.6f  gap %.2f%%", p.UpperBound, 100*mip.Gap(p.Modularity, p.UpperBound))
	}
	if p.Total > 0 {
		line += fmt.Sprintf("  %d/%d proved", p.Proved, p.Total)
	}
	return line
}

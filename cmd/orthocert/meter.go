package main

import (
	"fmt"
	"io"
	"sync"
	"time"

	"github.com/orthocert/orthocert/certify"
)

// A meter shows the stage of a run on one line of a terminal, once it has taken a second.
type meter struct {
	mu       sync.Mutex
	progress certify.Progress
	quit     chan struct{}
	done     sync.WaitGroup
}

// meterDelay is how long a run stays silent.
const meterDelay = time.Second

func newMeter(w io.Writer, terminal bool) *meter {
	m := &meter{progress: certify.Progress{Stage: "reading"}, quit: make(chan struct{})}
	if !terminal {
		return m
	}
	start := time.Now()
	m.done.Go(func() {
		width := 0
		for wait := meterDelay; ; wait = 200 * time.Millisecond {
			select {
			case <-m.quit:
				if width > 0 {
					fmt.Fprintf(w, "\r%*s\r", width, "")
				}
				return
			case <-time.After(wait):
				line := m.line(time.Since(start))
				width = max(width, len(line))
				fmt.Fprintf(w, "\r%-*s", width, line)
			}
		}
	})
	return m
}

func (m *meter) line(elapsed time.Duration) string {
	m.mu.Lock()
	defer m.mu.Unlock()
	line := fmt.Sprintf("%.0f s: %s", elapsed.Seconds(), m.progress.Stage)
	if m.progress.Precision > 0 {
		line += fmt.Sprintf(" at %d bits", m.progress.Precision)
	}
	if m.progress.Effort >= 0.01 {
		line += fmt.Sprintf(", %.0f%% of the effort spent", 100*m.progress.Effort)
	}
	return line
}

func (m *meter) show(p certify.Progress) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.progress = p
}

func (m *meter) stage(name string) { m.show(certify.Progress{Stage: name}) }

// stop clears the line.
func (m *meter) stop() {
	close(m.quit)
	m.done.Wait()
}

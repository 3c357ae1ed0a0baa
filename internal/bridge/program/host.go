package program

import (
	"bufio"
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"sync"

	"freightbid/engine"
	"freightbid/policy"
)

// Host is the process that started this one and holds functions, as the Python package does.
// Like the client of "fbb env" it is reached through stdin and stdout, with no process between.
//
// A request has five little-endian uint32s: its kind, the function's number, an episode's
// number or a batch's rows, and the lengths of a text and of the observations that follow.
type Host struct {
	mutex    sync.Mutex
	in       *bufio.Reader
	out      io.Writer
	request  []byte
	episodes uint32
}

// The kinds of request.
const (
	// The text is a tender's extras, after the start message if it is the first. The rest of
	// its message follows the observation; see [legend]. A line answers it.
	askFunction = iota
	// There is no text. A float64 for each row answers it.
	askBatch
	// An episode has ended. There is no answer.
	forget
)

// NewHost returns the host at the other end of two streams.
func NewHost(in io.Reader, out io.Writer) *Host { return &Host{in: bufio.NewReader(in), out: out} }

var errHostGone = errors.New("the process that holds the function has gone")

// ask sends a request, and has its answer read.
func (h *Host) ask(kind, function, number uint32, text, observations []byte, read func(*bufio.Reader) error) error {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	h.request = h.request[:0]
	for _, n := range [...]uint32{kind, function, number, uint32(len(text)), uint32(len(observations))} {
		h.request = binary.LittleEndian.AppendUint32(h.request, n)
	}
	h.request = append(append(h.request, text...), observations...)
	if _, err := h.out.Write(h.request); err != nil || read != nil && read(h.in) != nil {
		return errHostGone
	}
	return nil
}

// Function returns the policy that asks one of the host's functions about each tender.
func (h *Host) Function(name string, function uint32, maxCandidates int) policy.Spec {
	return policy.Spec{Name: name, New: func(_ context.Context, setup *policy.Setup, _ policy.Variant) (engine.Policy, error) {
		h.mutex.Lock()
		defer h.mutex.Unlock()
		h.episodes++
		writer := messageWriter{maxCandidates: maxCandidates}
		return &guest{host: h, function: function, episode: h.episodes, conversation: conversation{setup: setup, writer: writer}}, nil
	}}
}

// guest is a hosted function in one episode.
type guest struct {
	conversation
	host              *Host
	function, episode uint32
	data, line        []byte
}

func (g *guest) Decide(s *engine.State) (engine.Decision, error) {
	w := &g.writer
	if w.legend == nil {
		w.legend = newLegend(s)
	}
	message, err := w.encode(s, func() any { return w.extras(s) })
	if err == nil {
		w.observer.Observe(s, true)
		g.data = pack(append(g.data[:0], w.observer.Bytes...), s)
		err = g.host.ask(askFunction, g.function, g.episode, message, g.data, func(in *bufio.Reader) error {
			line, err := in.ReadSlice('\n')
			g.line = append(g.line[:0], bytes.TrimSpace(line)...)
			return err
		})
	}
	if err != nil {
		return engine.Decision{}, err
	}
	d, err := g.read(s, g.line, fmt.Errorf)
	if err != nil {
		return d, fmt.Errorf("the function %w", err)
	}
	return d, nil
}

func (g *guest) Close() error { return g.host.ask(forget, g.function, g.episode, nil, nil, nil) }

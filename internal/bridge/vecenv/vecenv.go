// Package vecenv lets another process drive many episodes at once.
//
// After one line of JSON that describes the environment, each request gets one
// response. Both have a fixed size and hold one little-endian array after another,
// so that a client reads them with no work per episode. For n episodes:
//
//	request:  command int64[n]
//	response: reward float64[n], profit float64[n], observation float32[n][features],
//	          outcome uint8[n], done uint8[n]
package vecenv

import (
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"

	"golang.org/x/sync/errgroup"

	"freightbid/engine"
	"freightbid/internal/bridge/observation"
	"freightbid/internal/fault"
	"freightbid/internal/store/formats"
)

// A command of zero or more starts a new episode with that evaluation seed.
const (
	commandReject = -1
	commandAccept = -2            // with the first candidate, which is the rule's truck; -3 with the second, and so on
	commandHold   = math.MinInt64 // leaves the episode as it is
)

// episodesPerWorker is the least work that repays waking a thread.
const episodesPerWorker = 128

// Options says what to serve.
type Options struct {
	Model    *engine.Model
	Instance func(seed uint64) (engine.Instance, error) // goroutines call it at once
	Episodes int                                        // at least one
	Workers  int
	// Candidates is how many trucks an observation has room for. It needs free dispatch.
	Candidates int
}

// header is the line of JSON that opens the conversation.
type header struct {
	Protocol      int                   `json:"protocol"`
	StreamVersion int                   `json:"stream_version"`
	Episodes      int                   `json:"episodes"`
	MaxSeed       uint64                `json:"max_seed"`
	Scenario      string                `json:"scenario"`
	Network       string                `json:"network"`
	Markets       []string              `json:"markets"`
	Outcomes      []string              `json:"outcomes"`
	Features      []observation.Feature `json:"features"`
	Candidates    int                   `json:"candidates,omitzero"`
	HOS           string                `json:"hos,omitzero"`
	Road          bool                  `json:"road,omitzero"`
}

type server struct {
	Options
	episodes []slot
	width    int // bytes of one observation
	penalty  engine.Dollars

	request, response                          []byte
	reward, profit, observation, outcome, done []byte // parts of the response
}

// Serve answers requests until its input ends.
func Serve(in io.Reader, out io.Writer, options Options) error {
	h := describe(options)
	if err := json.NewEncoder(out).Encode(h); err != nil {
		return err
	}
	s := newServer(options, len(h.Features))
	for {
		n, err := io.ReadFull(in, s.request)
		switch {
		case errors.Is(err, io.EOF):
			return nil
		case errors.Is(err, io.ErrUnexpectedEOF):
			return fault.Inputf("the input ended %d bytes into a request; expected %d, an int64 for each episode", n, len(s.request))
		case err != nil:
			return err
		}
		if err := s.stepAll(); err != nil {
			return err
		}
		if _, err := out.Write(s.response); err != nil {
			return err
		}
	}
}

func describe(options Options) header {
	network := options.Model.Network()
	h := header{
		Protocol: formats.EnvProtocol.Current(), StreamVersion: engine.StreamVersion, Episodes: options.Episodes, MaxSeed: engine.MaxSeed,
		Scenario: options.Model.Scenario().Name, Network: network.Name(), Candidates: options.Candidates, Road: options.Model.OnRoad(),
	}
	scenario, o := options.Model.Scenario(), options.Model.Options()
	if _, found := scenario.StreamMismatch(o.Scale); found && o.Mode == engine.Native {
		h.StreamVersion = engine.LowRateStreamVersion
	}
	if o.HOS != engine.BenchmarkHOS {
		h.HOS = o.HOS.String()
	}
	h.Markets, h.Outcomes = observation.MarketNames(network), observation.OutcomeNames()
	h.Features = observation.Features(options.Model, options.Candidates)
	return h
}

func newServer(options Options, features int) *server {
	n := options.Episodes
	s := &server{Options: options, episodes: make([]slot, n), width: 4 * features, request: make([]byte, 8*n)}
	s.penalty = options.Model.Scenario().Penalty
	s.response = make([]byte, n*(8+8+s.width+1+1))
	rest := s.response
	take := func(each int) (part []byte) {
		part, rest = rest[:n*each], rest[n*each:]
		return part
	}
	s.reward, s.profit, s.observation, s.outcome, s.done = take(8), take(8), take(s.width), take(1), take(1)
	return s
}

func (s *server) stepAll() error {
	n := len(s.episodes)
	workers := min(s.Workers, n/episodesPerWorker)
	if workers <= 1 {
		return s.stepRange(0, n)
	}
	var group errgroup.Group
	for w := range workers {
		group.Go(func() error { return s.stepRange(n*w/workers, n*(w+1)/workers) })
	}
	return group.Wait()
}

func (s *server) stepRange(from, to int) error {
	for i := from; i < to; i++ {
		if err := s.step(i, int64(binary.LittleEndian.Uint64(s.request[8*i:]))); err != nil {
			return fmt.Errorf("episode %d: %w", i, err)
		}
	}
	return nil
}

// step carries out one episode's command and fills in its part of the response.
func (s *server) step(i int, command int64) error {
	var (
		slot  = &s.episodes[i]
		event engine.Event
		err   error
	)
	switch lastAccept := commandReject - int64(max(s.Candidates, 1)); {
	case command <= commandReject && command >= lastAccept:
		event, err = slot.answer(int(commandReject-command), s.penalty)
	case command >= 0 && command <= engine.MaxSeed:
		slot.observer = observation.New(s.Model, s.Candidates, s.observation[i*s.width:(i+1)*s.width])
		err = slot.start(s.Instance, uint64(command))
	case command != commandHold:
		accepts := fmt.Sprint(commandAccept)
		if lastAccept < commandAccept {
			accepts += fmt.Sprint(" to ", lastAccept)
		}
		err = fault.Inputf("the command is %d; expected %d to reject, %s to accept, or a seed from 0 to %d",
			command, commandReject, accepts, uint64(engine.MaxSeed))
	}
	if err != nil {
		return err
	}
	s.outcome[i], s.done[i] = byte(event.Outcome), 0
	if command != commandHold {
		slot.observe()
		// A start never ends an episode: an empty stream takes one step, like any other.
		if !slot.waiting && command < 0 {
			event.Reward += slot.finish()
			s.done[i] = 1
		}
	}
	binary.LittleEndian.PutUint64(s.reward[8*i:], math.Float64bits(float64(event.Reward)))
	binary.LittleEndian.PutUint64(s.profit[8*i:], math.Float64bits(float64(slot.profit)))
	return nil
}

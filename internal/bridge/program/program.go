// Package program makes a policy of a program in any language. Each episode has a
// process of its own, which reads one JSON object a line and answers each tender.
package program

import (
	"context"
	"fmt"
	"io"
	"time"

	"freightbid/engine"
	"freightbid/internal/bridge/child"
	"freightbid/policy"
)

// Spec returns the policy that runs the command, allowing it a time for each
// answer. Under free dispatch a tender lists at most maxCandidates trucks. The
// programs of several episodes may write to stderr at once.
func (c *Command) Spec(timeout time.Duration, maxCandidates int, stderr io.Writer) policy.Spec {
	options := child.Options{Args: c.args, Timeout: timeout, Stderr: stderr}
	return policy.Spec{Name: c.Name, New: func(ctx context.Context, setup *policy.Setup, _ policy.Variant) (engine.Policy, error) {
		p := &player{name: c.args[0], conversation: conversation{setup: setup, writer: messageWriter{maxCandidates: maxCandidates}}}
		var err error
		if p.process, err = child.Start(ctx, options); err != nil {
			return nil, p.blame(fmt.Errorf("did not start: %w", err))
		}
		return p, nil
	}}
}

// player is a program in one episode.
type player struct {
	name    string // of the program
	process *child.Process
	conversation
}

// Decide offers the tender to the program.
func (p *player) Decide(s *engine.State) (engine.Decision, error) {
	message, err := p.writer.tender(s)
	if err != nil {
		return engine.Decision{}, err
	}
	line, err := p.process.Ask(message)
	if err != nil {
		return engine.Decision{}, p.blame(err)
	}
	decision, err := p.read(s, line, p.process.Fail)
	if err != nil {
		return engine.Decision{}, p.blame(err)
	}
	if extra := p.process.Unasked(); len(extra) > 0 {
		return engine.Decision{}, p.blame(p.process.Fail("wrote %s after its answer; only tenders are answered, once each", child.Quote(extra)))
	}
	return decision, nil
}

// Finish tells the program the totals, and waits for it to exit.
func (p *player) Finish(s *engine.State, result *engine.Result) error {
	message, err := p.writer.end(s, result)
	if err != nil {
		return err
	}
	if err := p.process.Finish(message); err != nil {
		return p.blame(err)
	}
	return nil
}

// Close ends the program and all that it started.
func (p *player) Close() error {
	p.process.Close()
	return nil
}

func (p *player) blame(err error) error { return fmt.Errorf("the program %#q %w", p.name, err) }

package engine

import "freightbid/internal/numeric/rng"

// Sampler draws tenders as they are asked for, hour by hour. It makes an
// instance's stream, and the futures that [State.Future] and [State.Forecast]
// start. It does not reveal its seed, and can be reused without allocating.
type Sampler struct {
	model *Model
	pcg   rng.PCG
	mt    *rng.MT // in reference mode

	demand

	origin      Hours // hour is origin + step
	step, steps int
	hour        Hours
	phase       *phase
	phaseLasts  Hours   // at least until then
	counts      counts  // of the phase's hours
	left        int     // tenders still to come this hour
	hourLeft    float64 // the share of the hour that they come in, in the road model
	drawn       int
	local       *neighbourhood // if a future on the road has only the freight of one
}

// demand says how many tenders a stream or a future has in an hour.
type demand struct {
	rate, base float64
	deviation  float64 // of a Gaussian count, before scaling
}

func (s *Scenario) streamDemand() demand { return demand{1, 1, streamDeviation} }

func (s *Scenario) futureDemand(rate float64) demand {
	return demand{rate, max(s.LoadsPerHour, 1), futureDeviation}
}

func (d *demand) mean(loadsPerHour, waveFactor, scale float64) float64 {
	return float64(d.rate * (loadsPerHour * waveFactor / d.base) * scale)
}

// seed readies the generator of the model's mode.
func (s *Sampler) seed(m *Model, pcg rng.PCG, referenceSeed uint64) {
	s.model, s.pcg, s.left, s.drawn, s.local = m, pcg, 0, 0, nil
	if m.options.Mode == Reference {
		if s.mt == nil {
			s.mt = new(rng.MT)
		}
		s.mt.Seed(referenceSeed)
	}
}

// cover sets the hours to draw, origin+1 to origin+steps, at the true rate.
func (s *Sampler) cover(origin Hours, steps int) {
	s.origin, s.step, s.steps, s.phase = origin, 0, steps, nil
	s.demand = s.model.scenario.streamDemand()
}

// enter moves on to an hour.
func (s *Sampler) enter(hour Hours) {
	if s.hour = hour; s.phase != nil && hour < s.phaseLasts {
		return
	}
	p, until := s.model.phaseFrom(hour)
	if s.phaseLasts = until; p != s.phase {
		s.phase = p
		s.setCounts()
	}
}

// setCounts must follow a change of the phase or of the demand.
func (s *Sampler) setCounts() {
	if m := s.model; s.phase != nil {
		s.counts = m.countsOf(s.mean(m.scenario.LoadsPerHour, s.phase.arrival, m.options.Scale), s.deviation*m.rootScale)
	}
}

// advance moves on to an hour that has tenders left, if there is one.
func (s *Sampler) advance() bool {
	for s.left == 0 {
		if s.step >= s.steps {
			return false
		}
		s.step++
		s.enter(s.origin + Hours(s.step))
		s.left, s.hourLeft = s.hourCount(), 1
	}
	return true
}

// Next fills in the next tender, or reports that there are no more.
func (s *Sampler) Next(t *Tender) bool {
	if !s.advance() {
		return false
	}
	switch m := s.model; {
	case m.scenario.Road != nil:
		for !s.drawRoad(t) {
			if s.left--; !s.advance() {
				return false
			}
		}
	case m.scenario.Distributions != nil:
		s.drawFitted(t)
	case m.options.Mode == Reference:
		m.drawReference(s.mt, s.hour, s.phase, t)
	default:
		m.drawNative(&s.pcg, s.hour, s.phase, t)
	}
	t.ID = s.drawn
	s.left--
	s.drawn++
	return true
}

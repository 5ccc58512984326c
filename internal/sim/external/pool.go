package external

import (
	"errors"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"
	"time"
)

// Pool keeps programs running from chain to chain and from point to point, since some take long to start.
// The zero Pool is empty.
type Pool struct {
	// Warn, unless nil, hears of what may be wrong with a program, but spoils no result.
	Warn func(text string)

	mutex sync.Mutex
	// resting holds the programs that no worker has. One may still be on a chain that a point has left behind.
	resting []*program
	inUse   sync.WaitGroup
	closed  bool
	warned  atomic.Bool
}

const (
	// pollInterval is how often a waiting worker looks whether it should stop.
	pollInterval = 20 * time.Millisecond
	// longSilence earns a warning, since a forgotten flush looks just like slow work.
	longSilence = 30 * time.Second
	// patienceAtEnd is how long a program gets to finish a chain that is not needed, and again to end.
	patienceAtEnd = 3 * time.Second
)

// Decode sends a chain through a program. It returns false if stop was set first; the chain's functions may then
// still be called for a while.
func (p *Pool) Decode(command Command, chain Chain, stop *atomic.Bool) (done bool, err error) {
	if !p.enter() {
		return false, nil
	}
	defer p.inUse.Done()
	program, err := p.take(command, stop)
	if program == nil {
		return false, err
	}
	program.begin(chain)
	for !done && !stop.Load() {
		done, err = program.await(pollInterval)
		p.warnOfSilence(program)
	}
	if err != nil {
		program.kill()
		return false, command.blame(err)
	}
	p.rest(program)
	return done, nil
}

func (p *Pool) enter() bool {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if !p.closed {
		p.inUse.Add(1)
	}
	return !p.closed
}

// take returns an idle program, or nil if there was an error or stop was set.
func (p *Pool) take(command Command, stop *atomic.Bool) (*program, error) {
	for program := p.wake(); program != nil; program = p.wake() {
		if !slices.Equal(program.command, command) {
			if err := p.dismiss(program); err != nil {
				return nil, err
			}
			continue
		}
		ended, err := program.await(0)
		for !ended && program.timeLeft() > 0 && !stop.Load() {
			ended, err = program.await(pollInterval)
		}
		switch {
		case ended && err == nil:
			return program, nil
		case !ended && stop.Load():
			p.rest(program)
			return nil, nil
		}
		p.abandon(program, ended)
	}
	program, err := start(command)
	return program, command.blame(err)
}

// abandon kills a program whose last chain was not needed, and went wrong or has not ended.
func (p *Pool) abandon(program *program, chainEnded bool) {
	if !chainEnded && program.timeLeft() == 0 {
		p.warn(program.command.blame(fmt.Errorf("was killed after %v on one chain, and may have hung",
			time.Since(program.began).Round(time.Second))))
	}
	program.kill()
}

func (p *Pool) wake() *program {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if len(p.resting) == 0 {
		return nil
	}
	program := p.resting[0]
	p.resting = p.resting[1:]
	return program
}

func (p *Pool) rest(program *program) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.resting = append(p.resting, program)
}

func (p *Pool) warnOfSilence(program *program) {
	if program.silence() > longSilence && !p.warned.Swap(true) {
		p.warn(program.command.blame(fmt.Errorf("has neither read nor written for %v; "+
			"if it is not just slow, check that it writes a byte for every bit, and flushes its output", longSilence)))
	}
}

func (p *Pool) warn(err error) {
	if p.Warn != nil && err != nil {
		p.Warn(err.Error())
	}
}

// dismiss lets a program end. The only error is output that came too late to stop a chain from being counted.
func (p *Pool) dismiss(program *program) error {
	ended, err := program.await(min(program.timeLeft(), patienceAtEnd))
	if !ended || err != nil {
		p.abandon(program, ended)
		return nil
	}
	err = program.finish()
	if errors.Is(err, errSurplus) {
		return program.command.blame(err)
	}
	p.warn(program.command.blame(err))
	return nil
}

// Close ends all programs, once every Decode has been told to stop. It kills them as soon as hurry is closed.
func (p *Pool) Close(hurry <-chan struct{}) error {
	p.mutex.Lock()
	p.closed = true
	p.mutex.Unlock()
	p.inUse.Wait()

	faults := make(chan error, len(p.resting))
	for _, program := range p.resting {
		go func() { faults <- p.dismiss(program) }()
	}
	var fault error
	for range p.resting {
		select {
		case err := <-faults:
			if fault == nil {
				fault = err
			}
		case <-hurry:
			for _, program := range p.resting {
				program.kill()
			}
			return fault
		}
	}
	return fault
}

package external

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"sync/atomic"
	"time"
)

// program is a running decoder.
type program struct {
	command Command
	process *exec.Cmd
	// The far end of the input is held open too. Writing to a program that has died then
	// waits until the input is closed, where it would otherwise raise SIGPIPE.
	input, farEnd, outputFile *os.File
	// output is closed at the end of the program's output.
	output chan []byte
	exited chan struct{}
	// lastActive is when it last read or wrote, in Unix nanoseconds.
	lastActive atomic.Int64

	chains  int           // that it has finished
	slowest time.Duration // of those
	// The latest chain began then. Unless outcome is nil, it gives that chain's error once the chain has ended.
	began   time.Time
	outcome chan error
}

func start(command Command) (*program, error) {
	p := &program{command: command, output: make(chan []byte, 16), exited: make(chan struct{})}
	var programsOutput *os.File
	var err error
	p.farEnd, p.input, err = os.Pipe()
	if err != nil {
		return nil, err
	}
	p.outputFile, programsOutput, err = os.Pipe()
	if err != nil {
		p.closePipes()
		return nil, err
	}
	defer programsOutput.Close()

	p.process = exec.Command(command[0], command[1:]...)
	p.process.Stdin = p.farEnd
	p.process.Stdout = programsOutput
	p.process.Stderr = os.Stderr
	isolate(p.process)
	if err := p.process.Start(); err != nil {
		p.closePipes()
		return nil, fmt.Errorf("could not be started: %w", err)
	}
	go p.read()
	go p.wait()
	return p, nil
}

func (p *program) read() {
	defer close(p.output)
	buffer := make([]byte, 1<<16)
	for {
		count, err := p.outputFile.Read(buffer)
		if count > 0 {
			p.noteActivity()
			p.output <- slices.Clone(buffer[:count])
		}
		if err != nil {
			return
		}
	}
}

func (p *program) wait() {
	p.process.Wait()           // ProcessState has the outcome
	killAll(p.process.Process) // what it has started could hold its output open
	close(p.exited)
}

func (p *program) write(data []byte) error {
	_, err := p.input.Write(data)
	p.noteActivity()
	return err
}

func (p *program) noteActivity() { p.lastActive.Store(time.Now().UnixNano()) }

func (p *program) silence() time.Duration { return time.Since(time.Unix(0, p.lastActive.Load())) }

// begin starts on a chain, and returns at once.
func (p *program) begin(chain Chain) {
	outcome := make(chan error, 1)
	p.began = time.Now()
	p.outcome = outcome
	p.noteActivity()
	go func() { outcome <- (&exchange{Chain: chain, program: p}).run() }()
}

// await reports whether the latest chain has ended within a time, and how.
func (p *program) await(within time.Duration) (ended bool, err error) {
	if p.outcome == nil {
		return true, nil
	}
	if len(p.outcome) > 0 {
		within = time.Hour // so that a time of zero cannot hide it
	}
	select {
	case err = <-p.outcome:
		p.outcome = nil
		p.chains++
		p.slowest = max(p.slowest, time.Since(p.began))
		return true, err
	case <-time.After(within):
		return false, nil
	}
}

// timeLeft is how much longer a chain that was left behind may take, before it is taken to hang.
func (p *program) timeLeft() time.Duration {
	return max(time.Until(p.began.Add(2*p.slowest+patienceAtEnd)), 0)
}

// hasSurplus reports whether the program writes anything within a time, when it has no chain to answer.
func (p *program) hasSurplus(within time.Duration) bool {
	if len(p.output) > 0 {
		return true
	}
	select {
	case _, open := <-p.output:
		return open
	case <-time.After(within):
		return false
	}
}

// ending says what has become of a program whose output has closed.
func (p *program) ending() string {
	if !receives(p.exited, time.Second) {
		return "closed its output"
	}
	return fmt.Sprintf("ended (%v)", p.process.ProcessState)
}

func (p *program) hasExited() bool {
	select {
	case <-p.exited:
		return true
	default:
		return false
	}
}

// endedWell reports whether the program has exited with status 0.
func (p *program) endedWell() bool { return p.hasExited() && p.process.ProcessState.Success() }

// finish closes the input of an idle program, and lets it end by itself.
func (p *program) finish() error {
	defer p.kill()
	p.input.Close()
	switch {
	case p.hasSurplus(patienceAtEnd):
		return errSurplus
	case !receives(p.exited, patienceAtEnd):
		return errors.New("did not end when its input closed, and was killed")
	case !p.endedWell():
		return fmt.Errorf("%s when its input closed", p.ending())
	}
	return nil
}

// kill ends the program, and whatever it has started.
func (p *program) kill() {
	if !p.hasExited() {
		killAll(p.process.Process)
	}
	p.closePipes()
	go func() {
		for range p.output { // which lets read return
		}
	}()
}

func (p *program) closePipes() {
	p.input.Close() // first, as the comment on farEnd explains
	p.farEnd.Close()
	p.outputFile.Close()
}

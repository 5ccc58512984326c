package trace

import (
	"fmt"
	"math"
	"math/bits"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"scc-sim/internal/files/datafile"
)

// link sends square QAM, or its real part, and knows the true LLRs.
type link struct {
	order     int // in each dimension
	deviation float64
	random    *rand.Rand
	// samples are the true LLRs, signed so that a right decision is positive.
	samples []float64
}

func (l *link) amplitude(level int) float64 { return float64(2*level - l.order + 1) }

func (l *link) labelOf(level int) string {
	return fmt.Sprintf("%0*b", bits.Len(uint(l.order))-1, level^level>>1)
}

// send sends a random level in one dimension.
func (l *link) send() (level int, received float64) {
	level = l.random.IntN(l.order)
	received = l.amplitude(level) + l.deviation*l.random.NormFloat64()
	for place, sent := range []byte(l.labelOf(level)) {
		var right, wrong float64
		for other := range l.order {
			chance := math.Exp(-math.Pow((received-l.amplitude(other))/l.deviation, 2) / 2)
			if l.labelOf(other)[place] == sent {
				right += chance
			} else {
				wrong += chance
			}
		}
		l.samples = append(l.samples, math.Log(right/wrong))
	}
	return level, received
}

func TestSymbolsGiveTheTrueLLRs(t *testing.T) {
	spaced := func(label string) string { return strings.Join(strings.Split(label, ""), ",") }
	inOneDimension := func(sent func(l *link, level int) any) func(*link) string {
		return func(l *link) string {
			level, received := l.send()
			return fmt.Sprintf("%v,%g", sent(l, level), 0.5*received+3)
		}
	}
	inTwo := func(sent func(l *link, i, q int) any) func(*link) string {
		return func(l *link) string {
			i, x := l.send()
			q, y := l.send()
			return fmt.Sprintf("%v,%g", sent(l, i, q), complex(x, -y)*cmplx.Rect(0.5, 0.4)+3)
		}
	}
	for _, c := range []struct {
		header string
		order  int
		row    func(*link) string
	}{
		{"bit,rx_symbols", 2, inOneDimension(func(l *link, level int) any { return level })},
		{"bit0,bit1,y", 4, inOneDimension(func(l *link, level int) any { return spaced(l.labelOf(level)) })},
		{"tx,rx", 8, inOneDimension(func(l *link, level int) any { return l.amplitude(level) / math.Sqrt(21) })},
		{"tx,rx", 4, inOneDimension(func(_ *link, level int) any { return level })},
		{"tx,rx", 8, inOneDimension(func(_ *link, level int) any { return level ^ level>>1 })},
		{"tx,rx", 4, inOneDimension(func(l *link, level int) any { return l.labelOf(level) })},
		{"bit0,bit1,rx", 2, inTwo(func(l *link, i, q int) any { return spaced(l.labelOf(i) + l.labelOf(q)) })},
		{"bit1,bit2,bit3,bit4,rx", 4, inTwo(func(l *link, i, q int) any {
			return spaced(l.labelOf(i) + l.labelOf(q))
		})},
		{"tx,rx", 4, inTwo(func(l *link, i, q int) any { return complex(l.amplitude(i), l.amplitude(q)) })},
		{"tx,rx", 4, inTwo(func(_ *link, i, q int) any { return 4*i + q })},
		{"tx,rx", 4, inTwo(func(_ *link, i, q int) any { return 4*(i^i>>1) + (q ^ q>>1) })},
	} {
		l, rows := &link{order: c.order, deviation: 0.5, random: rand.New(rand.NewPCG(1, 1))}, []string{c.header}
		for range 20_000 {
			rows = append(rows, c.row(l))
		}
		trace, err := Read(save(t, strings.Join(rows, "\n")), datafile.Options{})
		if err != nil || len(trace.Samples) != len(l.samples) || trace.Hard || trace.Warnings != nil {
			t.Errorf("rows such as %s give %d samples, %v, %v", rows[1], len(trace.Samples), trace.Warnings, err)
			continue
		}
		var misfit, near float64
		for i, want := range l.samples {
			if math.Abs(want) < 10 {
				misfit, near = misfit+math.Pow(float64(trace.Samples[i])-want, 2), near+1
			}
		}
		_, figures, _ := strings.Cut(trace.Description, "an offset of ")
		misfit = math.Sqrt(misfit / near)
		if misfit > 0.25 || !strings.HasPrefix(figures, "3") || !strings.Contains(figures, "deviation 0.25") &&
			!strings.Contains(figures, "deviation 0.249") {
			t.Errorf("rows such as %s give LLRs that are %.2f off; %s", rows[1], misfit, trace.Description)
		}
	}
}

// The constellation is fitted to the same symbols that it then judges, which must not flatter a short trace.
func TestAShortTraceKeepsItsErrorRate(t *testing.T) {
	var fitted, ideal int
	l := &link{order: 4, deviation: 0.5, random: rand.New(rand.NewPCG(1, 1))}
	for range 1500 {
		s := symbols{dimensions: 1, bits: 2}
		for range 100 {
			level, received := l.send()
			s.values, s.labels = append(s.values, float32(received)), append(s.labels, gray(uint16(level)))
		}
		c, err := fitConstellation(s, stretch{})
		if err != nil {
			t.Fatal(err)
		}
		fitted += countWrong(c.samples(s))
	}
	for _, llr := range l.samples {
		if llr < 0 {
			ideal++
		}
	}
	if ratio := float64(fitted) / float64(ideal); math.Abs(ratio-1) > 0.03 {
		t.Errorf("%d errors, and %d with the true constellation", fitted, ideal)
	}
}

func TestSymbolsThatCannotBeReadAreRefused(t *testing.T) {
	l := &link{order: 4, deviation: 0.5, random: rand.New(rand.NewPCG(1, 1))}
	for want, row := range map[string]func(level int, received float64) string{
		"next to nothing": func(level int, _ float64) string {
			return fmt.Sprintf("%d,%g", level%2, l.random.NormFloat64())
		},
		"any Gray labelling": func(level int, received float64) string {
			return fmt.Sprintf("%d,%g", []int{0, 2, 1, 3}[level], received)
		},
		"3 levels": func(level int, received float64) string { return fmt.Sprintf("%d,%g", min(level, 2), received) },
	} {
		rows := []string{"tx,rx_symbols"}
		for range 2000 {
			rows = append(rows, row(l.send()))
		}
		_, err := Read(save(t, strings.Join(rows, "\n")), datafile.Options{})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestDecidedSymbolsMakeAHardTrace(t *testing.T) {
	trace, err := Read(save(t, "tx,rx\n"+strings.Repeat("0,0\n1,1\n2,2\n3,3\n", 49)+"0,1\n1,1\n2,2\n3,3\n"),
		datafile.Options{})
	if err != nil || !trace.Hard || trace.PreBER() != 1.0/400 || !onlyValues(trace.Samples, -1, 1) {
		t.Errorf("got %s, %v", trace.Description, err)
	}
}

// spoilt sends 16-QAM, and returns the trace of a record in which something has happened to each symbol.
func spoilt(
	t *testing.T, spoil func(i int, symbol complex128) complex128, arrange func(*datafile.Record),
) (Trace, float64) {
	l := &link{order: 4, deviation: 0.45, random: rand.New(rand.NewPCG(1, 1))}
	rows := []string{"tx,rx"}
	for n := range 8000 {
		i, x := l.send()
		q, y := l.send()
		rows = append(rows, fmt.Sprintf("%g,%g", complex(l.amplitude(i), l.amplitude(q)), spoil(n, complex(x, y))))
	}
	ideal := float64(len(slices.DeleteFunc(l.samples, func(llr float64) bool { return llr > 0 }))) / 32_000
	for record, err := range datafile.ReadRecords(save(t, strings.Join(rows, "\n")), datafile.Options{}) {
		arrange(&record)
		trace, fault := interpret(record, datafile.PositiveOne)
		if err != nil || fault != nil {
			t.Fatal(err, fault)
		}
		return trace, ideal
	}
	return Trace{}, 0
}

func TestEachLaneHasItsOwnGainAndPhase(t *testing.T) {
	turned := func(isTurned func(i int) bool) func(int, complex128) complex128 {
		return func(i int, symbol complex128) complex128 {
			if isTurned(i) {
				return symbol * cmplx.Rect(0.8, 1)
			}
			return symbol
		}
	}
	for name, c := range map[string]struct {
		isTurned func(i int) bool
		arrange  func(*datafile.Record)
	}{
		"in turns": {func(i int) bool { return i%2 == 1 },
			func(r *datafile.Record) { r.Lanes = datafile.Lanes{Count: 2, TakeTurns: true} }},
		"one after other": {func(i int) bool { return i >= 4000 },
			func(r *datafile.Record) { r.Lanes = datafile.Lanes{Count: 2} }},
		"I and Q as two": {func(int) bool { return true }, func(r *datafile.Record) {
			r.Lanes, r.ReceivedInPairs = datafile.Lanes{Count: 2, TakeTurns: true}, false
		}},
	} {
		trace, ideal := spoilt(t, turned(c.isTurned), c.arrange)
		if math.Abs(trace.PreBER()/ideal-1) > 0.05 || trace.Warnings != nil {
			t.Errorf("%s: want %g from %s, %v", name, ideal, trace.Description, trace.Warnings)
		}
	}
}

func TestACycleSlipDoesNotSpoilTheFit(t *testing.T) {
	trace, ideal := spoilt(t, func(i int, symbol complex128) complex128 {
		if i >= 6000 {
			return symbol * 1i
		}
		return symbol
	}, func(*datafile.Record) {})
	before := errorRate(trace.Samples[:24_000])
	if math.Abs(before/ideal-1) > 0.1 || !strings.Contains(fmt.Sprint(trace.Warnings), "(symbol 600") ||
		trace.Scaling().RulesOut(1) {
		t.Errorf("the pre-FEC BER before the slip is %g, want %g; %v", before, ideal, trace.Warnings)
	}
}

func TestOnesMayBeNoisierThanZeros(t *testing.T) {
	r, rows := rand.New(rand.NewPCG(1, 1)), []string{"bit,voltage"}
	for range 40_000 {
		bit := float64(r.IntN(2))
		rows = append(rows, fmt.Sprint(bit, ",", bit+(0.11+0.22*bit)*r.NormFloat64()))
	}
	// The best threshold gives 0.0096, and the middle one 0.032.
	trace, err := Read(save(t, strings.Join(rows, "\n")), datafile.Options{})
	if err != nil || math.Abs(trace.PreBER()-0.0096) > 0.0015 || trace.Scaling().RulesOut(1) {
		t.Errorf("got %s, %v", trace.Description, err)
	}
}

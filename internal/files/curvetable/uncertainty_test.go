package curvetable

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"scc-sim/internal/sim"
)

// intervals gives those of a table's last curve of a measure, in thousandths, and all that is said of the table.
func intervals(t *testing.T, text string, options Options, measure Measure) (got, said string) {
	table, err := readText(text, options)
	if err != nil {
		t.Fatalf("%q: %v", text, err)
	}
	curves := table.Of(measure)
	measured, note := curves[len(curves)-1].Measurements(SNR, DefaultSystem(), nil)
	var texts []string
	for _, m := range measured {
		texts = append(texts, fmt.Sprintf("%.3g %.3g %.3g", 1e3*m.Low, 1e3*m.Rate, 1e3*m.High))
	}
	return strings.Join(texts, "; "), table.Describe() + note
}

const axisOfBERs = `\begin{axis}[xlabel=SNR, ylabel=BER]`

// A Poisson count of 100 has the interval 81.4 to 121.6. A likely burst of the default code has 767 bits.
var declarations = []struct {
	text    string
	options Options
	want    string
}{
	{"snr,ber,ber_low,ber_high\n7,1e-3,8e-4,1.3e-3\n8,0,0,1e-6\n9,<1e-7,,1e-7", Options{},
		"0.8 1 1.3; 0 0 0.001; 0 0 0.0001"},
	{"snr;Lower;BER;Upper\n7;0,0008;0,001;0,0013", Options{}, "0.8 1 1.3"},
	{"snr,ber,ci_low,ci_high,fer\n7,1e-3,8e-4,1.3e-3,0.5", Options{}, "0.8 1 1.3"},
	{"snr,BER (%),lower,upper\n7,0.1,0.08,0.13", Options{}, "0.8 1 1.3"},
	{"snr,log10(BER),lower,upper\n7,-3,-4,-2", Options{}, "0.1 1 10"},
	{"snr,ber,err_minus,err_plus\n7,1e-3,2e-4,3e-4", Options{}, "0.8 1 1.3"},
	{"snr,ber,BER ±\n7,1e-3,2e-4\n8,1e-4,nan", Options{}, "0.8 1 1.2; 0.1 0.1 0.1"},
	{"snr,ber,+/-\n7,1e-3,1e-4", Options{Confidence: 0.683}, "0.804 1 1.2"},
	{"snr,ber,BER 99% CI\n7,1e-3,2.576e-4", Options{}, "0.804 1 1.2"},
	{"snr,ber,std. error\n7,1e-3,1e-4", Options{}, "0.804 1 1.2"},
	{"snr,ber,ber_pm,ber_sem\n7,1e-3,5e-4,1e-4", Options{}, "0.804 1 1.2"},
	{"snr,ber,rel. std error (%)\n7,1e-3,10", Options{}, "0.804 1 1.2"},
	{"snr,ber_a,ber_b,ber_b_sem,ber_a_sem\n7,2e-3,1e-3,1e-4,3e-4", Options{}, "0.804 1 1.2"},
	{"7 2e-3 1e-3 3e-3 1e-3 8e-4 1.3e-3", Options{Columns: strings.Fields("snr ber_a low high ber_b low high")},
		"0.8 1 1.3"},
	{"who,snr,ber,upper\na,7,2e-3,\na,8,1e-5,\nb,7,1e-3,\nb,8,1e-6,\na,9,0,1e-7\nb,9,0,1e-8", Options{},
		"1 1 1; 0.001 0.001 0.001; 0 0 1e-05"},

	{"snr,ber,bit_errors,bits\n7,1e-3,76700,7.67e7\n8,0,0,1e9", Options{}, "0.814 1 1.22; 0 0 0.0023"},
	{"snr,errors,numBits\n7,76700,76700000", Options{}, "0.814 1 1.22"},
	{"snr,ber,bit_errors\n7,1e-2,241536", Options{}, "8.14 10 12.2"}, // a burst is 17 blocks of 142.08 errors
	{"snr,bit errors,bits\n8,0,1e9", Options{}, "0 0 0.0023"},
	{"snr,ber,bit_errors\n7,1e-3,100", Options{Burst: sim.BurstOfMean(1, 0)}, "0.814 1 1.22"},
	{"snr,ber,frame_errors\n7,1e-3,200", Options{Burst: sim.BurstOfMean(0, 1)}, "0.814 1 1.22"},
	{"snr,ber,lower,upper,bit_errors\n7,1e-3,9.93e-4,1.007e-3,76700", Options{}, "0.814 1 1.22"},
	{"snr,ber,upper,bit_errors,bits\n8,0,3e-9,0,1e9", Options{}, "0 0 0.0023"},

	{axisOfBERs + `\addplot+[error bars/.cd, y explicit] coordinates {(7,1e-3) +- (0.1,2e-4) (8,1e-4)};`, Options{},
		"0.8 1 1.2; 0.1 0.1 0.1"},
	{axisOfBERs + `\addplot coordinates {(7,1e-3) += (0,3e-4) -= (0,2e-4)};`, Options{}, "0.8 1 1.3"},
	{axisOfBERs + `\addplot[error bars/y explicit relative] coordinates {(7,1e-3) +- (0,0.2)};`, Options{},
		"0.8 1 1.2"},
	{axisOfBERs + `\addplot[error bars/.cd, y fixed relative=0.2] coordinates {(7,1e-3)};`, Options{}, "0.8 1 1.2"},
	{axisOfBERs + `\addplot table[y error=e] {x y f e\\7 1e-3 1 2e-4\\};`, Options{}, "0.8 1 1.2"},
	{axisOfBERs + `\addplot plot [error bars/.cd, y explicit] table[y error plus index=2, y error minus index=3]` +
		`{7 1e-3 3e-4 2e-4\\};`, Options{}, "0.8 1 1.3"},
	{`\begin{axis}[ymin=1e-4, ymax=1e-2]` +
		`\addplot[curve0, mark=-, forget plot] coordinates {(6,8e-3) (6,1.1e-2)};` +
		`\addplot[curve0, mark=-, forget plot] coordinates {(7,8e-4) (7,1.3e-3)};` +
		`\addplot[curve0, mark=-, forget plot] coordinates {(8,9e-5) (8,3e-4)};` +
		`\addplot[curve0, only marks, forget plot] coordinates {(6,9e-3) (7,1e-3) (8,2e-4)};`, Options{},
		"9 9 9; 0.8 1 1.3; 0 0.2 0.3"},
}

func TestDeclaredUncertaintyBecomesAnInterval(t *testing.T) {
	for _, c := range declarations {
		if got, said := intervals(t, c.text, c.options, BER); got != c.want {
			t.Errorf("%q gives %s, want %s\n%s", c.text, got, c.want, said)
		}
	}
}

// doubtful has tables that are read without an interval, and what the note must say.
var doubtful = map[string]string{
	"snr,ber,ber_std\n7,1e-3,1e-4":                   "can call it ber_sem",
	"snr,ber,err_low,err_high\n7,1e-3,1e-4,2e-3":     "several meanings",
	"snr,ber,fer,sem\n7,1e-3,0.1,1e-4":               "which error rate",
	"snr,ber,lower,upper\n7,1e-3,6.9,7.1":            "line 2: ber \"1e-3\": this does not lie between",
	"snr,ber,±\n7,1e-3,5%":                           "absolute or relative",
	"snr,ber,error\n7,1e-3,100":                      "cannot be a plus-minus",
	"snr,ber,errors\n7,1e-3,100":                     "bit_errors or frame_errors",
	"snr,ber,bits\n7,1e-3,4":                         `left out: "bits"`,
	"snr,ber,bit_errors,bits\n7,1e-3,100,1e6":        "not the bit errors over the bits",
	"snr,ber,fer,FRA,BE,FE\n7,1e-3,0.9,5000,900,100": "not the frame errors over the frames",
	"snr,ber,BE,FE\n7,1e-3,90,100":                   "does not fit the bit errors",
	"snr,ber,BE\n7,1e-3,0.5":                         "no count",

	`\begin{axis}[error bars/y explicit relative]\addplot coordinates {(7,1e-3) +- (0,1e-4)};`: "may be relative",
	axisOfBERs + `\addplot table[y error expr=2*\thisrow{e}] {x y e\\7 1e-3 1e-4\\};`:          "computed",
}

func TestDoubtfulColumnsGiveNoIntervalAndANote(t *testing.T) {
	for text, want := range doubtful {
		if got, said := intervals(t, text, Options{}, BER); got != "1 1 1" || !strings.Contains(said, want) {
			t.Errorf("%q gives %s; want %q in: %s", text, got, want, said)
		}
	}
}

// aff3ct has frames of 1000 bits. Where there are no errors, it prints the rates of one.
const aff3ct = `#   SNR ||     FRA |   BE |  FE |      BER |      FER
   7.00 ||    2000 | 2000 | 200 | 1.00e-03 | 1.00e-01
   8.00 || 1000000 |    0 |   0 | 1.00e-09 | 1.00e-06
`

func TestIndependentFramesGiveTheIntervalsOfTheirCounts(t *testing.T) {
	// The FER rests on 200 events, and the BER on 100. Three missed events have 3 frames, or 3 x 2 x 10 bits.
	for measure, want := range map[Measure]string{BER: "0.814 1 1.22; 0 0 6e-05", FER: "86.6 100 115; 0 0 0.003"} {
		if got, said := intervals(t, aff3ct, Options{Burst: sim.BurstOfMean(0, 1)}, measure); got != want {
			t.Errorf("the %s has %s, want %s\n%s", measure, got, want, said)
		}
	}
}

// Bursts have a geometric number of frames, with a mean of 5, and a frame has an exponential number of errors.
func TestIntervalsOfCountsCoverABurstyRate(t *testing.T) {
	const runs, frames, bitsInFrame, burstChance, meanFrames, meanErrors = 400, 1e5, 1e4, 3e-4, 5, 30
	const truth = burstChance * meanFrames * meanErrors / bitsInFrame
	random := rand.New(rand.NewPCG(1, 2))
	text := "snr,frames,bits,frame_errors,bit_errors\n"
	for run := range runs {
		wrongFrames, wrongBits := 0, 0
		for at := random.ExpFloat64(); at < burstChance*frames; at += random.ExpFloat64() {
			for goesOn := true; goesOn; goesOn = random.IntN(meanFrames) > 0 {
				wrongFrames++
				wrongBits += 1 + int(random.ExpFloat64()*(meanErrors-0.5))
			}
		}
		text += fmt.Sprintf("%g,%g,%g,%d,%d\n", float64(run)/100, frames, frames*bitsInFrame, wrongFrames, wrongBits)
	}
	for burst, want := range map[sim.Burst][2]int{
		sim.BurstOfMean(0, meanFrames):            {368, 396},
		sim.BurstOfMean(meanFrames*meanErrors, 0): {368, 396},
		sim.BurstOfMean(0, 1):                     {200, 300}, // which is the wrong assumption
	} {
		table, err := readText(text, Options{Burst: burst})
		if err != nil {
			t.Fatal(err)
		}
		covering := 0
		for _, curve := range table.Of(BER) {
			measured, _ := curve.Measurements(SNR, DefaultSystem(), nil)
			covering += len(where(measured, func(m Measurement) bool { return m.Low <= truth && truth <= m.High }))
		}
		if covering < want[0] || covering > want[1] {
			t.Errorf("with %+v, %d of %d intervals cover the BER", burst, covering, runs)
		}
	}
}

package figure

import (
	"encoding/binary"
	"encoding/xml"
	"errors"
	"fmt"
	"image/png"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"scc-sim/internal/files/safefile"
)

// awkward has what XML, PDF and TeX would each take for their own.
const awkward = `δ ≤ 5 <&> 7% #1 $x_1^2$ {a}} \end{axis} (Häger) a--b`

// sample has every kind of series and of mark.
func sample() Chart {
	counted := []Mark{{X: 6, Y: 1e-2, Low: 9e-3, High: 1.1e-2}, {X: 6.2, Y: 1e-4, Low: 5e-5, High: 2e-4},
		{X: 6.3, Y: 1e-6, High: 5e-6}}
	return Chart{
		Title: "A title\x01\x1b\uFFFF\xff", XLabel: "Eb/N0 (dB)", YLabel: "Post-FEC BER", LogY: true,
		Series: []Series{
			{Label: "counted", Marks: append(counted, Mark{X: 6.4, Y: 1e-8, Bound: true})},
			{Label: "deep", Style: 1, Marks: []Mark{At(6.2, 1e-2), At(6.4, 1e-5),
				{X: 6.5, Y: 1e-9, Low: 2e-10, High: 5e-9, Estimate: true}}},
			{Label: "table", Kind: Reference, Style: 2, Marks: []Mark{At(6.1, 2e-3), At(6.25, 1e-5)}},
			{Label: "theory", Kind: Theory, Style: 3, Marks: []Mark{At(6.3, 1e-2), At(6.45, 1e-4), At(6.55, 1e-300)}},
		},
	}
}

func save(t *testing.T, name string, picture Picture) (path, contents string) {
	t.Helper()
	path = filepath.Join(t.TempDir(), name)
	target, err := safefile.Claim(path)
	if err != nil {
		t.Fatal(err)
	}
	defer target.Close()
	if err := Save(target, picture); err != nil {
		t.Fatal(err)
	}
	data, _ := os.ReadFile(path)
	return path, string(data)
}

// output runs a program in the folder of a file.
func output(t *testing.T, beside, program string, arguments ...string) string {
	t.Helper()
	if _, err := exec.LookPath(program); err != nil {
		t.Skipf("%s is not installed; .ci/run names its package", program)
	}
	command := exec.CommandContext(t.Context(), program, arguments...)
	command.Dir = filepath.Dir(beside)
	out, err := command.CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", program, err, out)
	}
	return string(out)
}

func limits(t *testing.T, text string) Limits {
	l, err := ParseLimits(text)
	if err != nil {
		t.Fatal(err)
	}
	return l
}

func TestAnSVGIsWellFormedAndKeepsItsText(t *testing.T) {
	chart := sample()
	chart.Series[0].Label = awkward + "\x00中"
	_, svg := save(t, "p.svg", chart)
	var texts []string
	for decoder := xml.NewDecoder(strings.NewReader(svg)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			t.Fatal(err)
		}
		if text, isText := token.(xml.CharData); isText {
			texts = append(texts, string(text))
		}
	}
	for _, want := range []string{awkward + " 中", "A title", estimateKeyLabel, boundKeyLabel} {
		if !strings.Contains(strings.Join(texts, ""), want) {
			t.Errorf("%q is not among %q", want, texts)
		}
	}
}

func TestAPDFKeepsItsText(t *testing.T) {
	chart, warn, warning := sample(), safefile.Warn, ""
	safefile.Warn = func(text string) { warning = text }
	defer func() { safefile.Warn = warn }()
	chart.Series[0].Label, chart.Series[1].Label = awkward, "中🙂"
	path, _ := save(t, "p.pdf", chart)
	text := strings.Join(strings.Fields(output(t, path, "pdftotext", "-raw", path, "-")), "")
	if !strings.Contains(text, strings.ReplaceAll(awkward, " ", "")) || !strings.Contains(warning, "中🙂") {
		t.Errorf("the text is %s, and the warning %q", text, warning)
	}
}

func TestEstimatesAreDashedAndCountsAreNot(t *testing.T) {
	deep := sample().styledSeries()[1]
	var got []string
	for _, stretch := range deep.stretches() {
		got = append(got, fmt.Sprint(len(stretch.marks), len(deep.line(stretch.estimated).Dashes) > 0))
	}
	if strings.Join(got, ", ") != "2 false, 2 true" {
		t.Errorf("the stretches' points and dashes are %v", got)
	}
}

func TestAColumnHasItsSizeAndItsLegendInAFreeCorner(t *testing.T) {
	chart := sample()
	chart.Size, _ = ParseSize("column")
	_, data := save(t, "p.png", chart)
	config, err := png.DecodeConfig(strings.NewReader(data))
	if err != nil || math.Abs(float64(config.Width)/600*2.54-8.8) > 0.01 {
		t.Errorf("%d dots wide, error %v", config.Width, err)
	}
	p, axes := chart.measure()
	if corner, _ := chart.corner(axes, p); corner != BottomLeft || chart.Crowding("p.png") != "" {
		t.Errorf("the legend is %s: %s", corner, chart.Crowding("p.png"))
	}
	if chart.Legend = TopLeft; !strings.Contains(chart.Crowding("p.png"), "hides points") {
		t.Errorf("on the curves: %q", chart.Crowding("p.png"))
	}
	if chart.Series[0].Label = strings.Repeat("long ", 30); !strings.Contains(chart.Crowding("p.png"), "does not fit") {
		t.Errorf("too wide: %q", chart.Crowding("p.png"))
	}
}

func TestLimits(t *testing.T) {
	for _, c := range []struct{ x, y, want string }{
		{",", ",", "5.978 6.572 1e-13 0.1"}, {"6:7", "1e-9,1e-2", "6 7 1e-09 0.01"},
		{",6.2", "3e-5,", "5.992 6.2 3e-05 0.1"},
		{"8,9", ",", "no point"}, {",", "0,1", "above zero"}, {",", "0.5,", "no point"},
	} {
		chart := sample()
		chart.XLimits, chart.YLimits = limits(t, c.x), limits(t, c.y)
		x, y := chart.ranges()
		got := fmt.Sprintf("%.4g %.4g %.4g %.4g", x.low, x.high, y.low, y.high)
		if err := chart.Check(); err != nil {
			got = err.Error()
		}
		if !strings.Contains(got, c.want) {
			t.Errorf("%s and %s give %s", c.x, c.y, got)
		}
	}
	for _, text := range []string{"7,6", "6", "6,6", "a,b", "1,2,3", "0,1e99", "nan,1"} {
		if _, err := ParseLimits(text); err == nil {
			t.Errorf("%q was taken", text)
		}
	}
}

func TestTheAxisHoldsTheUpperEndOfAnInterval(t *testing.T) {
	chart := Chart{LogY: true, Series: []Series{{Marks: []Mark{{X: 6, Y: 2.8e-7, Low: 1.6e-7, High: 1.3e-6}}}}}
	if _, y := chart.ranges(); y.high < 1.3e-6 {
		t.Errorf("the axis ends at %g", y.high)
	}
}

func TestLogarithmicTicksLieWhereTheirLabelsSay(t *testing.T) {
	for _, e := range []extent{{1e-9, 1e-2}, {3e-9, 4e-2}, {2e-3, 8e-3}, {5e-4, 6e-3}, {1e-200, 1}} {
		labelled := 0
		for _, tick := range decadeTicks(14).Ticks(e.low, e.high) {
			text := strings.NewReplacer("×10^", "e", "10^", "1e", "\u2212", "-").Replace(tick.Label)
			said, err := strconv.ParseFloat(text, 64)
			if err == nil {
				labelled++
			}
			if tick.Value < e.low || tick.Value > e.high || tick.Label != "" && !(math.Abs(said/tick.Value-1) < 1e-6) {
				t.Errorf("%v has the tick %v", e, tick)
			}
		}
		if labelled < 2 || labelled > 15 {
			t.Errorf("%v has %d labels", e, labelled)
		}
	}
}

func TestPgfplotsCompilesInAPaperAndAlone(t *testing.T) {
	chart := sample()
	chart.Size, _ = ParseSize("column")
	chart.Title, chart.Series[1].Label, chart.YLimits = awkward, `"中" ~ !`+"`\n^^5c", limits(t, "1e-10,")
	path, tex := save(t, "p.tex", chart)
	for _, want := range []string{"(6,0.01) (6.2,0.0001) (6.3,1e-06)",
		"fill=white, rotate=0}, forget plot] coordinates {(6.5,1e-09)}", "ymin=1e-10", "legend pos="} {
		if !strings.Contains(tex, want) {
			t.Errorf("%s is not in\n%s", want, tex)
		}
	}
	if !testing.Short() {
		output(t, path, "pdflatex", "-interaction=nonstopmode", "-halt-on-error", "p.tex")
	}
	const paper = `\documentclass{article}\usepackage{pgfplots}\begin{document}\sbox0{\input{p}}` +
		`\typeout{width \the\wd0}\usebox0 The end.\end{document}`
	if err := os.WriteFile(filepath.Join(filepath.Dir(path), "paper.tex"), []byte(paper), 0o666); err != nil {
		t.Fatal(err)
	}
	log := output(t, path, "pdflatex", "-interaction=nonstopmode", "-halt-on-error", "paper.tex")
	const texPointsPerCM = 72.27 / 2.54
	width, _ := strconv.ParseFloat(regexp.MustCompile(`width ([\d.]+)pt`).FindStringSubmatch(log)[1], 64)
	if width > 8.8*texPointsPerCM || width < 8*texPointsPerCM {
		t.Errorf("the picture is %.2f cm wide", width/texPointsPerCM)
	}
	text := strings.Join(strings.Fields(output(t, path, "pdftotext", "-raw", "paper.pdf", "-")), "")
	for _, want := range []string{"δ≤5<&>7%#1$x", `{a}}\end{axis}`, "a--b", "[U+4E2D]", "estimate,notcounted",
		"Theend."} {
		if !strings.Contains(text, want) {
			t.Errorf("%s is not in %s", want, text)
		}
	}
}

// FuzzLook wants any size and limits to be refused or to be laid out, and any label to leave TeX's braces balanced.
func FuzzLook(f *testing.F) {
	f.Add("column", "6,7", "1e-9,", awkward)
	f.Add("4x4cm", ",6.000001", "0.009:0.011", "\\\n")
	f.Fuzz(func(t *testing.T, size, x, y, label string) {
		chart := sample()
		var errs [3]error
		chart.Size, errs[0] = ParseSize(size)
		chart.XLimits, errs[1] = ParseLimits(x)
		chart.YLimits, errs[2] = ParseLimits(y)
		if chart.Series[0].Label = label; errors.Join(errs[:]...) != nil || chart.Check() != nil {
			return
		}
		var tex strings.Builder
		chart.writeTeX(&tex)
		bare := regexp.MustCompile(`\\.|%.*`).ReplaceAllString(tex.String(), "")
		if strings.Count(bare, "{") != strings.Count(bare, "}") || strings.Count(bare, "$")%2 != 0 ||
			strings.Contains(bare, "NaN,") && !strings.Contains(label, "NaN") {
			t.Error(tex.String())
		}
	})
}

func TestAPNGKnowsItsSize(t *testing.T) {
	for size, centimetres := range map[string]float64{"column": 8.8, "page": 18.1} {
		chart := sample()
		chart.Look.Size, _ = ParseSize(size)
		_, data := save(t, "x.png", chart)
		picture, err := png.Decode(strings.NewReader(data)) // which verifies every checksum
		_, resolution, found := strings.Cut(data[:strings.Index(data, "IDAT")], "pHYs")
		if err != nil || !found || resolution[8] != 1 || resolution[:4] != resolution[4:8] {
			t.Fatalf("error %v, or no resolution in metres", err)
		}
		width := 100 * float64(picture.Bounds().Dx()) / float64(binary.BigEndian.Uint32([]byte(resolution)))
		if math.Abs(width-centimetres) > 0.02 {
			t.Errorf("a %s is %.2f cm wide", size, width)
		}
	}
}

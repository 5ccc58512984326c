package curvetable

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"scc-sim/internal/bch"
	"scc-sim/internal/files/results"
	"scc-sim/internal/sim"
	"scc-sim/internal/staircase"
)

func load(tb testing.TB, name string) results.Source {
	source, err := results.Load(filepath.Join("testdata", name), nil)
	if err != nil {
		tb.Fatal(err)
	}
	return source
}

// summary gives each curve as its name, its number of points, and its first and last point.
func summary(curves []Curve, axis Axis) string {
	var texts []string
	for _, c := range curves {
		points := c.Along(axis, DefaultSystem())
		first, last := points[0], points[len(points)-1]
		texts = append(texts, strings.TrimSpace(fmt.Sprintf("%s %d: %.3g %.2g to %.3g %.2g", c.Name, len(points),
			first.X, first.Rate, last.X, last.Rate)))
	}
	return strings.Join(texts, "; ")
}

// Each file is in the shape that another tool writes.
func TestOtherToolsFilesGiveTheirCurves(t *testing.T) {
	const standard = "5: 7.1 0.0059 to 7.3 1.8e-05"
	for _, c := range []struct {
		file    string
		options Options
		measure Measure
		axis    Axis
		want    string
		says    string
	}{
		{"units-in-header.txt", Options{}, BER, SNR, standard, `"Eb/N0 (dB)" is Eb/N0, "BER" is a BER, "FER" is a FER`},
		{"header-in-comment.dat", Options{}, BER, SNR, standard, "header is in a comment"},
		{"two-in-long-form.csv", Options{}, BER, SNR,
			"plain 6: 7.08 0.0065 to 7.33 3.5e-06; aided 6: 7.11 2e-07 to 7.36 2e-09", `told by "scheme"`},
		{"other-rate.txt", Options{}, BER, SNR, "5: 4.76 0.0059 to 5.16 1.8e-05", `left out: "FRA", "BE", "FE"`},
		{"other-rate.txt", Options{}, BER, EbN0, "5: 3 0.0059 to 3.4 1.8e-05", "is Es/N0"},
		{"own-n-k.csv", Options{}, BER, EbN0, "5: 1.6 0.0059 to 2.4 1.8e-05", "1 BER curve of 5 points"},
		{"own-n-k.csv", Options{}, BER, SNR, "5: 1.6 0.0059 to 2.4 1.8e-05", `"n", "k"`},
		{"two-axes.csv", Options{}, BER, EbN0, "5: 4.71 0.0059 to 4.91 1.8e-05", "several meanings"},
		{"two-axes.csv", Options{}, BER, SNR, standard, "--table-axis snr"},
		{"two-axes.csv", Options{Axis: SNR}, BER, SNR, "5: 4.09 0.0059 to 4.29 1.8e-05", `"snr" is SNR`},
		{"two-axes.csv", Options{Axis: EsN0}, BER, SNR, standard, `"snr" is Es/N0`},
		{"no-header-ebn0.csv", Options{}, BER, SNR, "5: 4.71 0.0059 to 4.91 1.8e-05", "--table-axis"},
		{"no-header-ebn0.csv", Options{Axis: EbN0}, BER, SNR, standard, "column 1 is Eb/N0"},
		{"no-header-ebn0.csv", Options{Axis: EbN0, Rate: 0.5}, BER, SNR, "5: 4.71 0.0059 to 4.91 1.8e-05", "no header"},
		{"no-header-ebn0.csv", Options{Columns: []string{"ebn0", "fer"}}, FER, SNR, standard, "1 FER curve"},
		{"wide.csv", Options{}, BER, SNR, "standard " + standard + "; genie 5: 7.1 2e-07 to 7.3 3e-09", "2 BER curves"},
		{"digitiser.csv", Options{}, BER, SNR, "standard " + standard + "; genie 4: 6.82 0.0059 to 6.97 0.00023",
			`("standard", "genie")`},
		{"with-fer.dat", Options{}, FER, EbN0, "5: 4.71 0.99 to 4.91 0.011", "and 1 FER curve"},
		{"bsc-ep.txt", Options{}, BER, PreBER, "3: 0.0115 0.0048 to 0.0105 0.00012", `"EP" is pre-FEC BER`},
		{"rule-line.txt", Options{}, BER, SNR, standard, `"Blocks"`},
		{"esn0.csv", Options{}, BER, SNR, standard, "is Es/N0"},
		{"tex-comment.dat", Options{}, BER, SNR, standard, "5 points"},
		{"figure-fer.tex", Options{}, FER, SNR, "5: 7.1 0.99 to 7.3 0.011", `"SNR (dB)" is SNR, "FER" is a FER`},
		{"figure-fer.tex", Options{}, BER, SNR, "", "1 FER curve"},
		{"figure-ebn0.tex", Options{}, BER, SNR, standard, "is Eb/N0"},
		{"figure-own.tex", Options{}, BER, SNR, standard, "1 BER curve of 5 points"},
		{"two-keys.csv", Options{}, BER, SNR,
			"alpha 0.5, depth 2 " + standard + "; alpha 0.5, depth 4 5: 7.1 0.0035 to 7.3 1.1e-05; " +
				"alpha 0.8, depth 2 5: 7.1 0.0018 to 7.3 5.4e-06; alpha 0.8, depth 4 5: 7.1 0.00059 to 7.3 1.8e-06",
			`a BER; a row's curve is told by "alpha", "depth"`},
		{"uncertainty.csv", Options{}, BER, SNR, standard, `at 95 %; columns left out: "ber_sem", "ber_margin"`},
		{"axis-option.csv", Options{Axis: SNR}, BER, SNR, standard, `"Rx SNR (dB)" is SNR`},
		{"crossover-no-header.txt", Options{}, BER, SNR, "3: 7.13 0.0048 to 7.26 0.00012", "taken as the crossover"},
		{"in-rows.csv", Options{}, BER, SNR, standard, "no header"},
	} {
		table, err := c.options.Read(load(t, c.file))
		if err != nil {
			t.Errorf("%s: %v", c.file, err)
		} else if got := summary(table.Of(c.measure), c.axis); got != c.want ||
			!strings.Contains(table.Describe(), c.says) {
			t.Errorf("%s with %+v gives %s\nwant %s, and %q in: %s", c.file, c.options, got, c.want, c.says,
				table.Describe())
		}
	}
}

func readText(text string, options Options) (Table, error) {
	return options.Read(results.Source{Name: "t", Text: text})
}

func TestSpellingsOfOneCurve(t *testing.T) {
	for _, text := range []string{
		"SNR [dB];Post-FEC BER\n7,1;0,0059\n7,3;1,8E-05",
		"BER versus SNR\n\nBER\tSNR in dB\n0.0059\t7.1\n1.8e-5\t7.3",
		"SNR (dB) Bit Error Rate\n7.1 0.0059\n7.3 1.8e-5",
		"\"SNR dB\" \"bit error ratio\"\n7.1 0.0059\n7.3 1.8e-5",
		"SNR BER\n(dB) (%)\n7.1 0.59\n7.3 0.0018",
		"SNR（dB）,BER\n7.1,0.0059\n7.3,1.8e-5",
		"snr,BER (%)\n7.1,0.59\n7.3,0.0018%",
		"snr,log10(BER)\n7.1,-2.229\n7.3,-4.745",
		"SNR (linear),ber\n5.1286,0.0059\n5.3703,1.8e-5",
		"$E_b/N_0$ [dB],BER\n4.7086,0.0059\n4.9086,1.8e-5",
		"EbNo_dB,BER\n4.7086,0.0059\n4.9086,1.8e-5",
		"% columns: Es/N0, BER\n4.0897 0.0059\n4.2897 1.8e-5",
		"# BER vs SNR\n7.1 0.0059\n7.3 1.8e-5",
		"My points\n7.1 0.0059 # first\n7.3 1.8e-5 % last",
		"snr,ber\n7.1,0.0059 # first, of two\n7.3,1.8e-5",
		"\\addplot table[row sep=crcr] {%\n7.1\t0.0059\\\\\n7.3\t1.8e-05\\\\\n};",
		"\\addplot coordinates {\n(7.1, 0.0059)\n(7.3, 1.8e-05)\n};",
		"\\begin{tabular}{cc}\nSNR (dB) & BER \\\\ \\hline\n" +
			"$7.1$ & $5.9\\times10^{-3}$ \\\\\n7.3 & $1.8 \\cdot 10^{-5}$ \\\\ % last\n\\end{tabular}",
		"| SNR | BER |\n|---:|:---|\n| 7.1 | 0.0059 |\n| 7.3 | 1.8e-5 |",
		"snr ber\n=== ===\n7.1 5.9D-03\n7.2 nan\n7.3 1.8D-05\n7.4 0\n7.5 <1e-9",
		"snr,ber\n7.0,NA\n7.1,0.0059\nnan,nan\n7.3,1.8e-5\n7.4,#N/A\n7.5,",
		",snr,ber,ber_low,ber_high\n0,7.1,0.0059,0.005,0.007\n1,7.3,1.8e-5,1e-5,3e-5",
		"snr_db,snr_low,pre_ber,ber\n7.1,7,0.01,0.0059\n7.3,7.2,0.009,1.8e-5",
		"snr,BER,BER std. dev.,BER 95% CI,ber_lb,BER (lower 95),BER ±\n7.1,0.0059,1e-4,1e-4,1e-3,1e-3,1e-4\n" +
			"7.3,1.8e-5,1e-6,1e-6,1e-6,1e-6,1e-6",
		"SNR_b,BER,u(BER),BER_LCL\n4.7086,0.0059,1e-4,1e-3\n4.9086,1.8e-5,1e-6,1e-6",
		"\\begin{axis}\\iffalse\\addplot coordinates {(6,0.1) (7,0.01)};" +
			"\\fi\\addplot coordinates {(7.1,0.0059) (7.3,1.8e-5)};",
		"\\begin{axis}[xlabel={Eb/N0}, title={product, BCH(32,16,3), 4-QAM}]" +
			"\\addplot[curve0, only marks, forget plot] coordinates {(10.11,0.0059) (10.31,1.8e-5)};",
		"snr,OSNR (dB),SNR penalty,$P_b$\n7.1,11,1,0.0059\n7.3,11.2,1,1.8e-5",
		"\\begin{axis}[xlabel=$\\frac{E_s}{N_0}$, ylabel style={red},\n% ylabel=FER\nylabel = {\\textbf{BER}}]\n" +
			"\\addplot+[error bars/.cd] plot coordinates {(4.0897,5.9e-3) +- (0,1e-4) % (4.2,0.5)\n" +
			"(4.2897, 1.8e-5)};\n\\addplot coordinates {(4,1e-4) (5,1e-4)};",
		"\\begin{semilogyaxis}[xlabel={SNR},ylabel={Bit error rate}]\\addplot table[x=s,y=b,col sep=comma]{\nf,b,s\n" +
			"0.9,0.0059,7.1\n0.1,1.8e-5,7.3\n};\n" +
			"\\end{semilogyaxis}\\begin{axis}[ylabel={Complexity}]\\addplot coordinates {(7.1,0.5) (7.3,0.2)};" +
			"\\end{axis}",
		"\\begin{axis}[xlabel={SNR},ylabel={BER/FER}]\\addplot coordinates {(7.1,0.9) (7.3,0.1)};" +
			"\\addlegendentry{FER}\n" +
			"\\addplot [color=blue]\n  table[row sep=crcr]{%\n7.1\t0.0059\\\\\n7.3\t1.8e-05\\\\\n};\n" +
			"\\addlegendentry{BER}",
		"snr,ber\n7.3,1.8e-5\n\nsnr,ber\n7.1,0.0059",
		"My points\n7.1;7.3;7.4;\n0.0059;1.8e-5;0;",
		"SNR,7.1,7.3,7.4\nBER,0.0059,1.8e-5,0",
		`[{"snr_db":7.1,"ber":0.0059},{"snr_db":7.3,"ber":1.8e-5},{"snr_db":7.4,"ber":null}]`,
	} {
		table, err := readText(text, Options{})
		got := summary(table.Of(BER), SNR)
		if err != nil || strings.TrimPrefix(got, "BER ") != "2: 7.1 0.0059 to 7.3 1.8e-05" {
			t.Errorf("%q gives %q, error %v", text, got, err)
		}
	}
}

func TestARepeatedHeaderIsKnownByAnyTitle(t *testing.T) {
	for _, title := range []string{"ber", "P_b", "PER", "CER", "bit error rate"} {
		header := "snr," + title + "\n"
		if _, err := readText(header+"7.1,0.0059\n"+header+"7.3,1.8e-5", Options{}); err != nil {
			t.Errorf("%s: %v", title, err)
		}
	}
}

func TestSpellingsOfTwoCurves(t *testing.T) {
	const twoPlots = `\begin{axis}\addplot coordinates {(7,1e-3)(8,1e-6)};\addplot coordinates {(6,1e-3)(7,1e-6)};`
	for text, names := range map[string][2]string{
		"label,snr,ber\nMine,7,1e-3\nHäger 7% OH,6,1e-3\nMine,8,1e-6\nHäger 7% OH,7,1e-6": {"Mine", "Häger 7% OH"},
		"name,snr,ber\nl = 7,7,1e-3\nl = 7,8,1e-6\nL = 7,6,1e-3\nL = 7,7,1e-6":            {"l = 7", "L = 7"},
		"name,snr,ber\nA,7,1e-3\nA,8,1e-6\nHäger,6,1e-3\nHa\u0308ger,7,1e-6":              {"A", "Häger"},
		"who,snr,ber\na,7,1e-3\na,8,1e-6\nb,6,1e-3\nb,7,1e-6":                             {"a", "b"},
		"L,snr,ber\n5,7,1e-3\n5,8,1e-6\n9,6,1e-3\n9,7,1e-6":                               {"L 5", "L 9"},
		"SNR,BER (iBDD),iSABM BER\n6,,1e-3\n7,1e-3,1e-6\n8,1e-6,":                         {"iSABM", "iBDD"},
		"snr iBDD iSABM\n7 1e-3 1e-6\n6 nan 1e-3\n8 1e-6 nan":                             {"iBDD", "iSABM"},
		"snr,ber,snr,ber\n7,1e-3,6,1e-3\n8,1e-6,7,1e-6":                                   {"curve 1", "curve 2"},
		"snr_a,ber_a,snr_b,ber_b\n7,1e-3,6,1e-3\n8,1e-6,7,1e-6":                           {"a", "b"},
		"snr,ber_min_sum,ber_low_power\n7,1e-3,1e-6\n8,1e-6,\n6,,1e-3":                    {"min_sum", "low_power"},
		twoPlots + `\legend{$L=7$, {a, b}}`:                                               {"L=7", "a, b"},
		twoPlots:                                                                          {"curve 1", "curve 2"},
		"# hard\n7 1e-3\n8 1e-6\n\n\n# soft\n6 1e-3\n7 1e-6":                              {"hard", "soft"},
		"hard\nsnr,ber\n7,1e-3\n8,1e-6\n\nsoft\nsnr,ber\n6,1e-3\n7,1e-6":                  {"hard", "soft"},
	} {
		curves := []string{names[0] + " 2: 7 0.001 to 8 1e-06", names[1] + " 2: 6 0.001 to 7 1e-06"}
		if names[0] == "iSABM" { // its column is the first to have a point
			curves = []string{"iSABM 2: 6 0.001 to 7 1e-06", "iBDD 2: 7 0.001 to 8 1e-06"}
		}
		table, err := readText(text, Options{})
		if got := summary(table.Curves, SNR); err != nil || got != strings.Join(curves, "; ") {
			t.Errorf("%q gives %q, error %v", text, got, err)
		}
	}
}

func TestCloseCurvesArePartedWhereTheAxisStartsAgain(t *testing.T) {
	for text, want := range map[string]int{
		"snr,iter,ber\n7.1,3,6e-3\n7.2,3,2e-3\n7.12,7,4e-3\n7.22,7,1e-3":                                          2,
		"snr,errors,ber\n7.1,100,6e-3\n7.12,101,4e-3\n7.2,100,2e-3\n7.3,101,1e-3":                                 1,
		"snr,a,b,seconds,ber\n7,1,x,1,1e-3\n7,1,y,2,2e-3\n7,2,x,3,3e-3\n8,1,x,4,1e-5\n8,1,y,5,2e-5\n8,2,x,6,3e-5": 3,
		"snr,frames,ber\n7.1,10,6e-3\n7.12,10,4e-3\n7.2,100,2e-3\n7.3,100,1e-3":                                   1,
	} {
		if table, err := readText(text, Options{}); err != nil || len(table.Curves) != want {
			t.Errorf("%q gives %s, error %v", text, summary(table.Curves, SNR), err)
		}
	}
}

func TestNoOtherNameMakesAFERABER(t *testing.T) {
	for _, title := range []string{"PER", "per", "CER", "Packet error rate", `$P_{\mathrm{FE}}$`} {
		table, err := readText("snr,"+title+",time per block\n7.1,0.9,0.5\n7.3,0.01,0.2", Options{})
		if err != nil || len(table.Curves) != 1 || len(table.Of(FER)) != 1 {
			t.Errorf("%s gives %s, error %v", title, table.Describe(), err)
		}
	}
}

func TestAmbiguityIsRefusedWithTheOptionThatSettlesIt(t *testing.T) {
	for _, c := range []struct {
		text, remedy string
		settled      Options
	}{
		{"7.1 0.0059 0.99\n7.3 1.8e-5 0.01", "--table-columns", Options{Columns: []string{"snr", "ber", "fer"}}},
		{"a,b\n7.1,0.0059\n7.3,1.8e-5", "--table-columns", Options{Columns: []string{"snr", "ber"}}},
		{"quality,ber\n7.1,0.0059\n7.3,1.8e-5", "--table-axis", Options{Axis: SNR}},
		{"# measured against Eb/N0 last week\n4.7086 0.0059\n4.9086 1.8e-5", "--table-columns",
			Options{Columns: []string{"ebn0", "ber"}}},
		{"snr ber\n0 7.1 0.0059\n1 7.3 1.8e-5", "--table-columns", Options{Columns: []string{"-", "snr", "ber"}}},
		{"snr,ber,BER\n7.1,0.0059,0.1\n7.3,1.8e-5,0.1", "--table-columns",
			Options{Columns: []string{"snr", "ber", "-"}}},
		{"snr ber fer\n7.1 0.0059 0.99\n7.2 0.5\n7.3 1.8e-5 0.01", "write nan", Options{}},
		{"snr,SER\n7.1,0.0059\n7.3,1.8e-5", "--table-columns", Options{Columns: []string{"snr", "ber"}}},
		{"Optical SNR (dB/0.1nm),BER\n7.1,0.0059\n7.3,1.8e-5", "--table-axis", Options{Axis: SNR}},
		{"SNR margin (dB),BER\n7.1,0.0059\n7.3,1.8e-5", "--table-axis", Options{}},
		{"SNR (dB in 12.5 GHz),BER\n7.1,0.0059\n7.3,1.8e-5", "--table-axis", Options{}},
		{"# OSNR BER\n7.1 0.0059\n7.3 1.8e-5", "--table-columns", Options{Columns: []string{"snr", "ber"}}},
		{"# symbol error rates\n7.1 0.0059\n7.3 1.8e-5", "--table-columns", Options{}},
		{"alpha,snr\n0.5,7.1\n0.5,7.2\n0.8,7.1\n0.8,7.2", "no column is a BER", Options{}},
		{"0.43 1.8e-5\n0.44 0.0059", "rises along the axis", Options{}},
		{"\\begin{axis}[xlabel=SNR, ylabel={$P_e$}]\\addplot coordinates {(7.1,0.0059) (7.3,1.8e-5)};",
			"--table-columns", Options{Columns: []string{"snr", "ber"}}},
		{"\\begin{axis}[xlabel={Power (dBm)}, ylabel=BER]\\addplot coordinates {(7.1,0.0059) (7.3,1.8e-5)};",
			"--table-axis", Options{Axis: SNR}},
		{"\\begin{axis}\\addplot table[x expr=\\thisrowno{0}+3] {\n4.1 0.0059\n4.3 1.8e-5\n};", "other numbers",
			Options{}},
		{"snr,symbol error rate\n7.1,0.0059\n7.3,1.8e-5", "--table-columns", Options{}},
		{"snr,BER (x1e-3)\n7.1,0.59\n7.3,0.018", "in full", Options{}},
		{"snr,BER [$\\times 10^{-3}$]\n7.1,0.59\n7.3,0.018", "in full", Options{}},
		{"snr,BER (ppm)\n7.1,0.59\n7.3,0.018", "in full", Options{}},
		{"snr,ber\n7.1,-2.2", "log10(BER)", Options{}},
		{"snr,ber\n7.1x,0.0059\n7.3,1.8e-5", "line 2", Options{}},
		{"snr,ber\n#DIV/0!,0.0059\n7.3,1.8e-5", "line 2", Options{}},
		{"7.1x 0.0059\n7.3 1.8e-5", "line 1", Options{}},
		{"snr,ber\n7,1,0,0059", "decimal marks", Options{}},
		{"snr,ber\n7.1,0", "no error rate above zero", Options{}},
		{"Dear reader,\nthis is a letter.", "neither results nor a table", Options{}},
	} {
		if _, err := readText(c.text, Options{}); err == nil || !strings.Contains(err.Error(), c.remedy) {
			t.Errorf("%q gives the error %v", c.text, err)
		}
		if c.settled.Axis == Unnamed && c.settled.Columns == nil {
			continue
		}
		table, err := readText(c.text, c.settled)
		if got := summary(table.Of(BER), SNR); err != nil || got != "2: 7.1 0.0059 to 7.3 1.8e-05" {
			t.Errorf("%q with %+v gives %q, error %v", c.text, c.settled, got, err)
		}
	}
}

func TestEbN0IsConvertedAtTheRateOfTheTablesCode(t *testing.T) {
	product := DefaultSystem()
	product.Code = staircase.Params{Params: bch.Params{N: 128, K: 113, T: 2}, Layout: staircase.Product}
	for _, c := range []struct {
		titles, cells string
		like          sim.Point
		rate          float64
	}{
		{"", "", DefaultSystem(), 111.0 / 128},
		{"", "", product, 113.0 * 113 / 128 / 128},
		{"n,k,t", "256,231,3", DefaultSystem(), 103.0 / 128},
		{"n,k", "256,231", DefaultSystem(), 103.0 / 128},
		{"n,k,t", "195,178,2", product, 178.0 * 178 / 195 / 195},
		{"n,k,t,layout", "256,239,2,staircase", product, 111.0 / 128},
		{"layout", "Product", DefaultSystem(), 239.0 * 239 / 256 / 256},
		{"layout", "oFEC", product, 111.0 / 128},
		{"layout", "G.709", DefaultSystem(), 239.0 / 255},
		{"layout,tile", "zipper,32", DefaultSystem(), 111.0 / 128},
		{"n,k", "64800,48600", DefaultSystem(), 0.75},
		{"n,k,rate", "256,239,239/256", DefaultSystem(), 239.0 / 256},
	} {
		table, err := readText(fmt.Sprintf("ebn0,ber,%s\n4,1e-3,%s", c.titles, c.cells), Options{})
		if err != nil {
			t.Fatal(err)
		}
		if got := table.Curves[0].Along(SNR, c.like)[0].X; math.Abs(got-4-10*math.Log10(2*c.rate)) > 1e-9 {
			t.Errorf("%s = %s gives the SNR %g", c.titles, c.cells, got)
		}
	}
}

func TestEsN0IsTheSNROnQAMAlone(t *testing.T) {
	qam := DefaultSystem()
	qam.Notation.QAM = true
	for _, c := range []struct {
		text string
		like sim.Point
		snr  float64
	}{
		{"esn0,ber\n10,1e-3", DefaultSystem(), 13.01}, {"esn0,ber\n10,1e-3", qam, 10},
		{"esn0,ber,qam\n10,1e-3,16", DefaultSystem(), 10}, {"esn0,ber,pam\n10,1e-3,4", qam, 13.01},
	} {
		table, err := readText(c.text, Options{})
		if err != nil || math.Abs(table.Curves[0].Along(SNR, c.like)[0].X-c.snr) > 0.001 {
			t.Errorf("%q beside %s: error %v, or an SNR other than %g", c.text, c.like.Modulation(), err, c.snr)
		}
	}
}

func TestNoColumnIsDroppedUnremarked(t *testing.T) {
	table, err := readText("snr,ber,theirs,frames\n7.1,0.0059,0.004,10\n7.3,1.8e-5,1e-6,900\n7.4,0,0,900", Options{})
	for _, want := range []string{`"theirs" is left out, though it could be a curve`, `columns left out: "frames"`,
		"not a number: 1"} {
		if err != nil || !strings.Contains(table.Describe(), want) {
			t.Errorf("error %v; want %q in: %s", err, want, table.Describe())
		}
	}
}

func TestPointsOfSeveralCurvesAreNotTakenForOne(t *testing.T) {
	for text, single := range map[string]bool{
		"7 1e-3\n7.1 1e-5\n7.2 6e-9\n7.3 2e-8":                           true,
		"7 1e-3\n7 2e-3":                                                 false,
		"7 1e-3\n7.1 1e-5\n7.05 1e-8\n7.15 1e-9":                         false,
		"1 1e-2\n2 1e-3\n3 1e-4\n4 1e-5\n1.1 3e-2\n2.1 3e-3\n3.1 3e-4\n": false,
	} {
		table, err := readText(text, Options{})
		if err != nil || (CheckSingle(table.Curves[0].Along(SNR, DefaultSystem())) == nil) != single {
			t.Errorf("%q: error %v, or not single = %v", text, err, single)
		}
	}
}

func FuzzRead(f *testing.F) {
	files, _ := os.ReadDir("testdata")
	for _, file := range files {
		f.Add(load(f, file.Name()).Text)
	}
	f.Add(`[{"snr_db":7.1,"ber":0.0059,"layout":"product","n":15,"k":11}]`)
	f.Add(`\begin{axis}[xlabel=SNR]\addplot+[a] table[y=b]{a b\\7 0.1\\};\legend{x,{y}}\addlegendimage{}` +
		`\addlegendentry{z}% c`)
	f.Add("SNR & BER \\\\ \\hline\n$7.1$ & $5.9\\times10^{-3}$ \\\\")
	for _, c := range declarations {
		f.Add(c.text)
	}
	for text := range doubtful {
		f.Add(text)
	}
	f.Add(aff3ct)
	f.Fuzz(func(t *testing.T, text string) {
		for _, options := range []Options{{}, {Axis: EbN0, Columns: []string{"x", "-", "ber"}}} {
			table, err := readText(text, options)
			if err != nil {
				continue
			}
			if strings.Contains(table.Describe(), "\n") {
				t.Errorf("the description has two lines: %s", table.Describe())
			}
			for _, curve := range table.Curves {
				for _, point := range curve.Along(SNR, DefaultSystem()) {
					if math.IsNaN(point.X) || math.IsInf(point.X, 0) || !(point.Rate > 0 && point.Rate <= 1) {
						t.Errorf("the point %v is not on any curve", point)
					}
				}
				measured, _ := curve.Measurements(SNR, DefaultSystem(), nil)
				for _, m := range measured {
					isOrdered := m.Low >= 0 && m.Low <= m.Rate && m.Rate <= m.High && m.High <= 1
					if !isOrdered || !(m.Below >= 0 && m.Above >= 0) || math.IsInf(m.Below+m.Above, 0) {
						t.Errorf("%+v is no interval", m)
					}
				}
			}
		}
	})
}

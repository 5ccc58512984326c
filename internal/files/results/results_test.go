package results

import (
	"encoding/csv"
	"fmt"
	"io"
	"math/big"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"unicode/utf16"

	"scc-sim/internal/files/tableout"
	"scc-sim/internal/sim"
	"scc-sim/internal/testenv"
)

func cleanFile(tb testing.TB) string {
	data, err := os.ReadFile(filepath.Join(testenv.Root(), "testdata", "formats", "v1.csv"))
	if err != nil {
		tb.Fatal(err)
	}
	return string(data)
}

func parse(text string) ([]Row, error) {
	source, err := Load("-", strings.NewReader(text))
	if err != nil {
		return nil, err
	}
	return source.Rows()
}

func format(rows []Row, as tableout.Format) string {
	var text strings.Builder
	Table(rows).Write(&text, as)
	return text.String()
}

// edited passes each line's cells, the header's first, through a function.
func edited(text string, edit func(line int, cells []string) []string) string {
	lines, _ := csv.NewReader(strings.NewReader(text)).ReadAll()
	for i := range lines {
		lines[i] = edit(i, lines[i])
	}
	var out strings.Builder
	csv.NewWriter(&out).WriteAll(lines)
	return out.String()
}

func withCell(text, name, value string) string {
	return edited(text, func(line int, cells []string) []string {
		if line == 2 {
			cells[slices.Index(strings.Split(strings.SplitN(text, "\n", 2)[0], ","), name)] = value
		}
		return cells
	})
}

func TestReleasedFilesOpenWhole(t *testing.T) {
	paths, _ := filepath.Glob(filepath.Join(testenv.Root(), "testdata", "formats", "*.csv"))
	if len(paths) != FormatVersion {
		t.Errorf("found %v; keep a file of each of the %d formats", paths, FormatVersion)
	}
	for _, path := range paths {
		source, _ := Load(path, nil)
		rows, err := source.Rows()
		old, _ := csv.NewReader(strings.NewReader(source.Text)).ReadAll()
		if err != nil || len(rows) != len(old)-1 {
			t.Fatalf("%s: %d rows, error %v", path, len(rows), err)
		}
		for i, row := range rows {
			cells := Cells(&row.Result)
			for j, name := range old[0] {
				if name == LabelColumn && row.UserLabel() == strings.TrimPrefix(old[i+1][j], "'") {
					continue
				}
				// Format 1's upper ends were too low where it had seen few bursts, so they may have risen.
				at := slices.Index(Columns(), name)
				_, high := row.Interval()
				if saved, _ := strconv.ParseFloat(old[i+1][j], 64); name == "ber_high" && high > saved && filepath.Base(path) == "v1.csv" {
					continue
				}
				if at < 0 || cells[at].Text != old[i+1][j] && name != "format_version" {
					t.Errorf("%s: %s is lost or changed", row.Place, name)
				}
			}
		}
	}
}

func TestSavedFormsReadTheSame(t *testing.T) {
	clean := cleanFile(t)
	rows, err := parse(clean)
	if err != nil {
		t.Fatal(err)
	}
	want, wide := format(rows, tableout.CSV), []byte{0xFE, 0xFF}
	for _, unit := range utf16.Encode([]rune(strings.ReplaceAll(clean, ",", "\t"))) {
		wide = append(wide, byte(unit>>8), byte(unit))
	}
	header, body, _ := strings.Cut(clean, "\n")
	first, rest, _ := strings.Cut(body, "\n")
	for name, saved := range map[string]string{
		"byte-order mark and CRLF": "\uFEFF" + strings.ReplaceAll(clean, "\n", "\r\n"),
		"old Mac":                  strings.ReplaceAll(clean, "\n", "\r"),
		"UTF-16 with tabs":         string(wide),
		"decimal commas":           "sep=;\n" + strings.NewReplacer("..", "..", ".", ",", ",", ";").Replace(clean),
		"capitals":                 strings.ToUpper(clean),
		"title and blank rows":     "My results,,\n\n" + header + "\n,,,\n" + body + "\n\n",
		"joined files":             header + "\n" + first + "\n\uFEFF" + header + "\n" + rest,
		"reversed columns":         edited(clean, func(_ int, cells []string) []string { slices.Reverse(cells); return cells }),
		"row index":                edited(clean, func(line int, cells []string) []string { return append([]string{strings.Repeat("1", line)}, cells...) }),
		"JSON":                     format(rows, tableout.JSON),
	} {
		if got, err := parse(saved); err != nil || format(got, tableout.CSV) != want {
			t.Errorf("%s: error %v, or other rows", name, err)
		}
	}
}

func TestAUsersColumnsSurvive(t *testing.T) {
	rows, err := parse(edited(cleanFile(t), func(line int, cells []string) []string {
		return append([]string{[]string{"My note", "a \"b\",\nc", ""}[min(line, 2)]}, cells...)
	}))
	if text := format(rows, tableout.CSV); err != nil || !strings.Contains(text, ",My note\n") || !strings.Contains(text, ",\"a \"\"b\"\",\nc\"\n") {
		t.Errorf("error %v in\n%s", err, text)
	}
}

func TestAUsersColumnKeepsClearOfLaterOnes(t *testing.T) {
	rows, err := parse(edited(cleanFile(t), func(line int, cells []string) []string { return append(cells, []string{"QAM", "yes"}[min(line, 1)]) }))
	if text := format(rows, tableout.CSV); err != nil || !strings.Contains(text, ",user_QAM\n") || !strings.Contains(text, ",yes\n") {
		t.Errorf("error %v in\n%s", err, text)
	}
}

func TestFaultsAreNamedWithTheirLine(t *testing.T) {
	clean := cleanFile(t)
	for _, c := range [][3]string{
		{"bits", "1.23457E+11", "rounded"}, {"bits", "35700", "rounded or edited"}, {"bit_errors", "", "empty"},
		{"snr_db", "6,125", "decimals or thousands"}, {"snr_db", "NaN", "not a number"}, {"format_version", "99", "upgrade"},
		{"decoder", "magic", "one of"}, {"chain_ids", "03-Jan", "distinct chains"}, {"chain_ids", "v1/s1/0..0+v1/s1/0..0", "distinct chains"},
		{"k", "51", "nearest"}, {"window", "1", "from 2"}, {"chains", "18446744073709551616", "should be from"},
	} {
		if _, err := parse(withCell(clean, c[0], c[1])); err == nil || !strings.Contains(err.Error(), "line 3") || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("%s = %q gives %v", c[0], c[1], err)
		}
	}
}

func TestARowOfTotalsIsNamedAsSuch(t *testing.T) {
	if _, err := parse(cleanFile(t) + "Total,,,,,,,,,,,,123456\n"); err == nil || !strings.Contains(err.Error(), "not a whole row of results") {
		t.Error(err)
	}
}

type endless struct{}

func (endless) Read(p []byte) (int, error) { return copy(p, strings.Repeat("x", len(p))), nil }

func TestOversizedInputIsRefused(t *testing.T) {
	if _, err := Load("-", io.Reader(endless{})); err == nil || !strings.Contains(err.Error(), "64 MiB") {
		t.Errorf("error %v", err)
	}
}

func TestHugeCountsSurviveAFileAndAMerge(t *testing.T) {
	rows, _ := parse(cleanFile(t))
	row := rows[0]
	const chains, errors = 1e14, 1e4 // 1.8e18 bits, and 1e18 errors
	squares, _ := sim.NewUint128(new(big.Int).Mul(big.NewInt(chains), big.NewInt(errors*errors)))
	row.Tally = sim.Tally{Chains: chains, FailedChains: chains, Blocks: 32 * chains, BlockErrors: chains, BitErrors: chains*errors - 1, Squares: squares}
	var shards []Row
	for index := range uint64(2) {
		row.PlannedChains, row.ChainIDs = 2*chains, sim.ChainSet{sim.Shard{Index: index, Count: 2}.Of(2*chains, sim.Source{Version: 1, Seed: 1})}
		shards = append(shards, row)
	}
	read, err := parse(format(shards, tableout.CSV))
	if err != nil {
		t.Fatal(err)
	}
	merged, err := Merge(read)
	if text := format(merged, tableout.CSV); err != nil || !strings.Contains(text, ",1999999999999999998,") || !strings.Contains(text, ",v1/s1/0..199999999999999,") {
		t.Errorf("error %v in\n%s", err, text)
	}
}

func TestLabelsNameOnlyWhatDiffers(t *testing.T) {
	rows, _ := parse(cleanFile(t))
	labels, common := sim.Labels([]sim.Point{rows[0].Point, rows[2].Point})
	if got := fmt.Sprint(labels, common); got != "[standard genie]BCH(62,49,2), BSC, L = 5, iterations 3" {
		t.Error(got)
	}
}

func FuzzRows(f *testing.F) {
	lines := strings.SplitAfter(cleanFile(f), "\n")
	for _, line := range lines[1:] {
		f.Add(lines[0] + line)
	}
	f.Add(strings.Join(strings.SplitAfter(withBursts(f), "\n")[:2], ""))
	f.Add(`[{"format_version":1}]`)
	f.Fuzz(func(t *testing.T, text string) {
		rows, err := parse(text)
		if err != nil {
			return
		}
		Merge(rows)
		for i := range rows {
			rows[i].Extra = nil
		}
		written := format(rows, tableout.CSV)
		if again, err := parse(written); err != nil || format(again, tableout.CSV) != written {
			t.Errorf("what was written does not read back: %v\n%s", err, written)
		}
	})
}

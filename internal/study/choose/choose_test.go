package choose

import (
	"slices"
	"strings"
	"testing"

	"scc-sim/internal/files/curvetable"
	"scc-sim/internal/files/results"
)

const keyed = `label,weights,snr_db,ber
L = 10,1 2,7,1e-3
L = 9,1 2.0,7,1e-4
l = 9,1 10,7,1e-5
1.10,,7,1e-6
1.1,2 1,7,1e-7
`

// curvesOf has a file for each curve of the table above.
func curvesOf(tb testing.TB) (files []File) {
	table, err := curvetable.Options{}.Read(results.Source{Name: "t", Text: keyed})
	if err != nil {
		tb.Fatal(err)
	}
	for _, curve := range table.Curves {
		files = append(files, File{Name: curve.Name, Curves: []curvetable.Curve{curve}})
	}
	return files
}

func chosenBy(files []File, text string) (names []string, err error) {
	conditions, err := ParseConditions("where", []string{text})
	if err != nil {
		return nil, err
	}
	chosen, _, err := conditions.Apply(files)
	for _, file := range chosen {
		if file.points() > 0 {
			names = append(names, file.Name)
		}
	}
	return names, err
}

func orderedBy(files []File, text string) (names []string, err error) {
	order, err := ParseOrder([]string{text})
	if err != nil {
		return nil, err
	}
	places, err := order.Sort(files)
	for _, place := range places {
		names = append(names, files[place].Name)
	}
	return names, err
}

func TestValuesAreMatchedByWhatTheyMean(t *testing.T) {
	for text, want := range map[string]string{
		"label=l = 9":        "l = 9",
		"label=l = 10":       "L = 10",
		"label=1.1":          "1.1",
		"weights=1,2":        "L = 10|L = 9",
		`weights="2,1",1 10`: "l = 9|1.1",
		"weights=":           "1.10",
		"weights=2 1,":       "1.10|1.1",
		"BER=0.0001":         "L = 9",
	} {
		names, err := chosenBy(curvesOf(t), text)
		if got := strings.Join(names, "|"); err != nil || got != want {
			t.Errorf("%s chooses %s, error %v", text, got, err)
		}
	}
}

func TestOrderGoesByNumbersAndLeavesBlanksLast(t *testing.T) {
	for text, want := range map[string]string{
		"weights":                  "L = 10|L = 9|l = 9|1.1|1.10",
		"weights:falling":          "1.1|l = 9|L = 10|L = 9|1.10",
		"weights,label":            "L = 9|L = 10|l = 9|1.1|1.10",
		"label=1.1,l = 9":          "1.1|l = 9|L = 10|L = 9|1.10",
		"snr_db:desc, ber:rising ": "1.1|1.10|l = 9|L = 9|L = 10",
	} {
		names, err := orderedBy(curvesOf(t), text)
		if got := strings.Join(names, "|"); err != nil || got != want {
			t.Errorf("%s gives %s, error %v", text, got, err)
		}
	}
}

func FuzzChoice(f *testing.F) {
	for _, text := range []string{`weights="2,1",1 10`, "label=L = 9", "weights:falling,label", "code=1,2,3", "snr=7"} {
		f.Add(text)
	}
	files := curvesOf(f)
	f.Fuzz(func(t *testing.T, text string) {
		chosen, whereErr := chosenBy(files, text)
		if whereErr == nil && len(chosen) == 0 {
			t.Error("nothing is left, and nothing says so")
		}
		ordered, orderErr := orderedBy(files, text)
		slices.Sort(ordered)
		if orderErr == nil && len(slices.Compact(ordered)) != len(files) {
			t.Errorf("the order has the curves %q", ordered)
		}
		for _, err := range []error{whereErr, orderErr} {
			if err != nil && strings.Contains(err.Error(), "\n") {
				t.Errorf("the error has two lines: %v", err)
			}
		}
	})
}

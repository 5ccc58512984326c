package results

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"scc-sim/internal/channel"
	"scc-sim/internal/decoder"
	"scc-sim/internal/files/tableout"
	"scc-sim/internal/sim"
	"scc-sim/internal/testenv"
)

var savedFormats = []string{"v1.csv", "v2.csv", "v3.csv"}

func savedFormat(t *testing.T, name string) string {
	data, err := os.ReadFile(filepath.Join(testenv.Root(), "testdata", "formats", name))
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func mustParse(t *testing.T, text string) []Row {
	t.Helper()
	rows, err := parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return rows
}

func TestNoColumnHasMoved(t *testing.T) {
	for _, name := range savedFormats {
		today := strings.Join(Table(mustParse(t, savedFormat(t, name))).Columns, ",")
		header, _, _ := strings.Cut(savedFormat(t, name), "\n")
		if header = strings.TrimSpace(header); !strings.HasPrefix(today+",", header+",") {
			t.Errorf("%s has the columns\n%s\nwhich do not begin\n%s", name, header, today)
		}
	}
}

// inBuildWith runs a function as a build would in which a decoder has one more option.
func inBuildWith(kind *decoder.Kind, option *decoder.Option, run func()) {
	defer func(defaults decoder.Settings, before []column, places map[string]int) {
		kind.Defaults, columns, columnPlaces = defaults, before, places
	}(kind.Defaults, columns, columnPlaces)
	kind.Defaults = append(slices.Clone(kind.Defaults), option.At(3))
	columns = allColumns()
	columnPlaces = placesOf(columns)
	run()
}

func TestRowsOutliveANewOption(t *testing.T) {
	for _, option := range []*decoder.Option{{Name: "patience", Max: 9}, decoder.Trials} {
		var fromOtherBuild string
		header := strings.Join(Columns()[:columnsOfFormat(FormatVersion)], ",")
		inBuildWith(decoder.ISABM, option, func() {
			var ofISABM []Row
			for _, name := range savedFormats {
				for _, row := range mustParse(t, savedFormat(t, name)) {
					if row.Decoder.Kind == decoder.ISABM {
						ofISABM = append(ofISABM, row)
					}
				}
			}
			if len(ofISABM) < 3 || slices.ContainsFunc(ofISABM, func(r Row) bool { return r.Decoder.Number(option) != 3 }) {
				t.Fatalf("--%s: the %d old rows do not all have its default", option.Name, len(ofISABM))
			}
			other := ofISABM[0]
			other.Decoder = other.Decoder.With(option, 7)
			fromOtherBuild = format([]Row{ofISABM[0], other}, tableout.CSV)
		})
		if !strings.HasPrefix(fromOtherBuild, header) {
			t.Errorf("--%s has moved a column", option.Name)
		}

		// This build lacks the option. It must keep the two rows apart, and the other build must find them as they were.
		rows, err := Merge(mustParse(t, fromOtherBuild))
		if err != nil {
			t.Fatal(err)
		}
		saved := format(rows, tableout.CSV)
		inBuildWith(decoder.ISABM, option, func() {
			if again := format(mustParse(t, saved), tableout.CSV); again != fromOtherBuild {
				t.Errorf("the rows\n%s\ncame back as\n%s", fromOtherBuild, again)
			}
		})
		if rows[0].Unknown != nil {
			t.Errorf("a row at the default is foreign to this build: %v", rows[0].Unknown)
		}
		if label := sim.Label(rows[1].Point); !strings.Contains(label, option.Name+" 7") {
			t.Errorf("the curve is called %q", label)
		}
	}
}

func TestAUsersColumnGivesWayToANewOption(t *testing.T) {
	text := edited(savedFormat(t, "v2.csv"), func(line int, cells []string) []string {
		return append(cells, []string{"burst_share", "0.5"}[min(line, 1)])
	})
	row := mustParse(t, text)[0]
	kept := slices.Contains(row.Extra, tableout.Text("0.5").Named("user_burst_share"))
	if !kept || row.Channel.UnknownLaw() != nil {
		t.Errorf("the row has the channel %v, and the user's cells %v", row.Channel, row.Extra)
	}
}

func TestAStageIsNotDroppedWithAddedOptions(t *testing.T) {
	row := mustParse(t, cleanFile(t))[0]
	row.Channel = channel.Model{Kind: channel.AWGN, PAM: 2, SNR: 7}.With(channel.BurstShare.At(0.01))
	text := strings.Replace(format([]Row{row}, tableout.CSV), addedOptions, "something_else", 1)
	if got := mustParse(t, text)[0]; got.ID() != row.ID() {
		t.Errorf("%s came back as %s", row.ID(), got.ID())
	}
}

package cli

import (
	"slices"
	"strings"
	"testing"

	"github.com/spf13/pflag"

	"scc-sim/internal/decoder"
	"scc-sim/internal/files/terminal"
	"scc-sim/internal/sim"
)

func TestHelpFitsAndNamesEveryOptionOnce(t *testing.T) {
	root := newRoot()
	for _, command := range append(root.Commands(), root) {
		for _, width := range []int{60, 80, 110} {
			help := helpText(command, width)
			for line := range strings.SplitSeq(help, "\n") {
				if terminal.Length(line) > width {
					t.Errorf("%s: longer than %d columns: %s", command.Name(), width, line)
				}
			}
		}
		var terms []string
		for _, section := range flagSections(command) {
			for _, entry := range section.entries {
				terms = append(terms, strings.Fields(entry.term[strings.Index(entry.term, "--"):])[0])
			}
		}
		command.Flags().VisitAll(func(flag *pflag.Flag) {
			if i := slices.Index(terms, "--"+flag.Name); !flag.Hidden && (i < 0 || slices.Contains(terms[i+1:], terms[i])) {
				t.Errorf("%s: --%s is not described just once", command.Name(), flag.Name)
			}
		})
	}
}

func TestHelpHasEachDecodersOptionsUnderItsName(t *testing.T) {
	help := helpText(runCommand(), 80)
	for _, kind := range decoder.Kinds {
		_, section, _ := strings.Cut(help, "Options of "+kind.Name+":\n")
		section, _, _ = strings.Cut(section, "\n\n")
		for _, setting := range kind.Config().Settings {
			if !readByAll(setting.Option) && !strings.Contains(section, "--"+setting.Option.Name) {
				t.Errorf("the section of %s lacks --%s:\n%s", kind.Name, setting.Option.Name, section)
			}
		}
	}
}

func TestRowsFitTheTerminal(t *testing.T) {
	for width, want := range map[int]string{
		0:   "snr_db pre_ber ber ber_low ber_high fer bit_errors bits extra_bdd seconds status",
		120: "snr_db pre_ber ber ber_low ber_high fer bit_errors bits extra_bdd seconds bursts status",
		80:  "snr_db pre_ber ber ber_low ber_high bit_errors seconds status",
		60:  "snr_db ber ber_low ber_high bit_errors status",
	} {
		columns := columnsFor(sim.Point{}, width)
		if got := strings.Join(strings.Fields(liveLine(columns, func(c liveColumn) string { return c.name })), " "); got != want {
			t.Errorf("%d columns hold %s, want %s", width, got, want)
		}
	}
}

func TestListsAreCompleted(t *testing.T) {
	for typed, want := range map[string]string{
		"--decoder sabm,sa": "sabm,sabm-sr", "--decoder gen": "genie", "--pam 2,4,1": "2,4,16", "--code 432": "432,396,4", "--config zk-3": "zk-33",
	} {
		if got, _, _ := strings.Cut(sccSim(t, "", "__complete run "+typed).finish(t, 0), "\n:"); got != want {
			t.Errorf("%s is completed to %q, want %q", typed, got, want)
		}
	}
}

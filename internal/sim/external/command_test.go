package external

import (
	"slices"
	"strings"
	"testing"
)

func TestCommandsAreSplitAsAShellWould(t *testing.T) {
	for text, want := range map[string]Command{
		` python3   mine.py `:            {"python3", "mine.py"},
		`"my dir/run" 'a "b"' c\ d ''`:   {"my dir/run", `a "b"`, "c d", ""},
		`"C:\Octave\octave-cli.exe" x.m`: {`C:\Octave\octave-cli.exe`, "x.m"},
		`a $HOME ~ * ; b | c $(d)`:       {"a", "$HOME", "~", "*", ";", "b", "|", "c", "$(d)"},
		`a 'b`:                           nil,
		`  `:                             nil,
	} {
		if got, err := ParseCommand(text); !slices.Equal(got, want) || (err != nil) != (want == nil) {
			t.Errorf("%s gives %q, %v", text, got, err)
		}
	}
}

// A command's name is one cell of a results file, and leads back to its words unless it had to escape some.
func FuzzCommand(f *testing.F) {
	f.Add(`python3 -c "print('a, b')"`)
	f.Add("a 'b\nc' \xff")
	f.Fuzz(func(t *testing.T, text string) {
		command, err := ParseCommand(text)
		if err != nil {
			return
		}
		name := command.String()
		again, _ := ParseCommand(name)
		fitsACell := !strings.ContainsAny(name, "\r\n\t") && name == strings.TrimSpace(name)
		if !fitsACell || !strings.Contains(name, `$"`) && !slices.Equal(again, command) {
			t.Errorf("%q is named %q", command, name)
		}
	})
}

package decoder

// External stands for a decoder in another program. It has no Rule and gets no window: package sim sends it chains.
var External = &Kind{Name: "external"}

// Program tells one external decoder from another.
type Program struct {
	// Command is the program with its arguments, as a shell would take it. This text is only ever a name.
	Command string
	// Label is the user's, for versions of a program that have the same command.
	Label string
	// Words is what is run. Only the command line sets it, so that no file can start a program.
	Words []string
}

// IsExternal reports whether the decoder is another program.
func (c Config) IsExternal() bool { return c.Kind == External }

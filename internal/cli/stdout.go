package cli

import (
	"cmp"
	"os"
)

// stdout is standard output.
// Main fails the command if any write to it has failed, so plain text needs no check of its own.
var stdout = new(checkedOutput)

type checkedOutput struct{ err error }

func (o *checkedOutput) Write(data []byte) (int, error) {
	written, err := os.Stdout.Write(data)
	o.err = cmp.Or(o.err, err)
	return written, err
}

// Fd lets package terminal find the width.
func (*checkedOutput) Fd() uintptr { return os.Stdout.Fd() }

package external

import (
	"errors"
	"fmt"
	"os/exec"
	"strconv"
	"strings"
	"unicode"

	"github.com/kballard/go-shellquote"
)

// Command is a program and its arguments.
type Command []string

// ParseCommand splits text into words as a shell would, by spaces, quotes and backslashes. Nothing is expanded.
func ParseCommand(text string) (Command, error) {
	words, err := shellquote.Split(text)
	switch {
	case err != nil:
		return nil, errors.New("a quote or a backslash is left open; close it")
	case len(words) == 0 || words[0] == "":
		return nil, errors.New("name a program, as in 'python3 mine.py'")
	}
	return words, nil
}

// Find reports a program that is not there, or cannot be run.
func (c Command) Find() error {
	_, err := exec.LookPath(c[0])
	if fault, ok := errors.AsType[*exec.Error](err); ok {
		return fmt.Errorf("%s cannot be run: %w; give its path, or its interpreter as in 'python3 mine.py'",
			c[0], fault.Err)
	}
	return err
}

// String gives the command on one line. Commands differ in it exactly if they differ in their words.
func (c Command) String() string {
	quoted := make([]string, len(c))
	for i, word := range c {
		quoted[i] = shellquote.Join(word)
		isUnprintable := func(r rune) bool { return !unicode.IsPrint(r) || r == unicode.ReplacementChar }
		if strings.ContainsFunc(word, isUnprintable) {
			quoted[i] = "$" + strconv.Quote(word)
		}
	}
	return strings.Join(quoted, " ")
}

// blame names the program in an error, unless that is nil.
func (c Command) blame(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("the external decoder (%v) %w", c, err)
}

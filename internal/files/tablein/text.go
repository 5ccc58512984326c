// Package tablein reads text and tables as people save them: from Notepad, a spreadsheet or a script.
package tablein

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// Text returns r as UTF-8, with every line ending in a line feed. It knows UTF-16 and UTF-32
// by their byte-order marks, and UTF-16 also without. Other bytes pass unchanged.
func Text(r io.Reader) io.Reader {
	buffered := bufio.NewReader(r)
	head, _ := buffered.Peek(4)
	starts := func(mark string) bool { return bytes.HasPrefix(head, []byte(mark)) }
	var source io.Reader = buffered
	switch {
	case starts("\xFF\xFE\x00\x00"), starts("\x00\x00\xFE\xFF"):
		source = utf32.UTF32(utf32.LittleEndian, utf32.UseBOM).NewDecoder().Reader(buffered)
	case starts("\xFF\xFE"), len(head) == 4 && head[0] != 0 && head[1] == 0 && head[3] == 0:
		source = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewDecoder().Reader(buffered)
	case starts("\xFE\xFF"), len(head) == 4 && head[0] == 0 && head[1] != 0 && head[2] == 0:
		source = unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewDecoder().Reader(buffered)
	case starts(byteOrderMark):
		buffered.Discard(len(byteOrderMark))
	}
	return &lineFeeds{source: source}
}

const (
	byteOrderMark = "\uFEFF"
	endOfFileMark = 0x1A // Ctrl-Z, which DOS tools append
)

type lineFeeds struct {
	source      io.Reader
	afterReturn bool
}

func (l *lineFeeds) Read(p []byte) (int, error) {
	n, err := l.source.Read(p)
	kept := 0
	for _, b := range p[:n] {
		skip := b == '\n' && l.afterReturn || b == endOfFileMark
		l.afterReturn = b == '\r'
		if l.afterReturn {
			b = '\n'
		}
		if !skip {
			p[kept] = b
			kept++
		}
	}
	return kept, err
}

// ReadText reads all of r, as Text gives it, unless it is longer than so many MiB.
func ReadText(r io.Reader, name string, limitMiB int64) (string, error) {
	limited := &io.LimitedReader{R: r, N: limitMiB<<20 + 1}
	var text strings.Builder
	if _, err := io.Copy(&text, Text(limited)); err != nil {
		return "", fmt.Errorf("cannot read %s: %w", name, err)
	}
	if limited.N == 0 {
		return "", fmt.Errorf("%s is larger than the limit of %d MiB; check that it is the right file, or split it",
			name, limitMiB)
	}
	return text.String(), nil
}

// Quote quotes a user's text for a message, and cuts it short if it is long.
func Quote(text string) string {
	const limit = 40
	if len(text) > limit {
		text = strings.ToValidUTF8(text[:limit], "") + "..."
	}
	return fmt.Sprintf("%q", text)
}

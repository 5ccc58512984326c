package datafile

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/dustin/go-humanize/english"

	"scc-sim/internal/files/tablein"
)

// Hex files are what Verilog's $readmemh reads and $writememh writes: words of hexadecimal digits, and comments.
// The first line of ours says what a word is, as in "// scc-sim llrs: 16 bits a word, 8 after the point".
const hexSignature = "// scc-sim "

var hexHeader = regexp.MustCompile(`^` + hexSignature + `(bits|llrs|marks): (\d{1,7}) bits a word(?:, (\d{1,2}) after the point)?$`)

// Word is how a hex file holds values. A word is several bits, the first being the most significant;
// or one mark; or one LLR in two's complement.
type Word struct {
	Content Content
	Bits    int
	// FractionBits are the bits of an LLR that lie after the binary point.
	FractionBits int
}

func (w Word) String() string {
	if w.Content == LLRs {
		return fmt.Sprintf("%d bits a word, %d after the point", w.Bits, w.FractionBits)
	}
	return fmt.Sprintf("%d bits a word", w.Bits)
}

func (w Word) digits() int { return (w.Bits + 3) / 4 }

const maxHexDigits = 1 << 20

func findHex(in *input, options Options) (found, error) {
	if options.Content == pairs {
		return found{}, errors.New("a hex file cannot hold a trace; use text, an array or --raw-type")
	}
	text := bufio.NewReaderSize(tablein.Text(in), bufferSize)
	head, _ := text.Peek(bufferSize)
	s := &hexSource{text: text, digitBits: 4}
	wanted := options.Content
	if wanted == Information {
		wanted = Bits
	}
	firstLine, _, _ := bytes.Cut(head, []byte("\n"))
	firstLine = bytes.Join(bytes.Fields(firstLine), []byte(" "))
	if header := hexHeader.FindSubmatch(firstLine); header != nil {
		s.Content = Content(header[1])
		s.Bits, _ = strconv.Atoi(string(header[2]))
		s.FractionBits, _ = strconv.Atoi(string(header[3])) // 0 if it is absent
		if wanted != Detect && wanted != s.Content {
			return found{}, fmt.Errorf("its first line says that it holds %s, but %s are wanted; check the file and --input", s.Content.Noun(), wanted.Noun())
		}
		if options.HexBits != 0 && options.HexBits != s.Bits {
			return found{}, fmt.Errorf("its first line says that a word has %d bits; drop --hex-bits", s.Bits)
		}
		return found{source: s, content: s.Content, origin: "hex with " + s.Word.String()}, s.checkWord()
	}
	if bytes.HasPrefix(firstLine, []byte(hexSignature)) {
		return found{}, fmt.Errorf(`the first line is malformed; write it like "%sllrs: %s"`, hexSignature, Word{LLRs, 16, 8})
	}

	sample := sampleHex(head)
	if s.Content, s.sameLength = wanted, true; wanted == Detect {
		s.Content = Bits
	}
	return found{source: s, content: s.Content, fit: func(f *found, _, columns int) error {
		if err := s.settleWidth(sample, options, columns); err != nil {
			return err
		}
		digits := map[int]string{1: "binary", 4: "hex"}[s.digitBits]
		f.origin = fmt.Sprintf("%s words of %s", digits, english.Plural(s.Bits, "bit", ""))
		if err := s.checkWord(); err != nil {
			return fmt.Errorf("has words that are too wide: %w", err)
		}
		s.wordDigits = sample.digits()
		return nil
	}}, nil
}

// sampleHex returns the first words, up to any fault, which the reader will meet too. The last may be cut short.
func sampleHex(head []byte) (sample hexSample) {
	s := hexSource{text: bufio.NewReader(bytes.NewReader(head))}
	for {
		digits, err := s.nextWord()
		if err != nil || len(sample) > 0 && len(digits) != len(sample[0]) {
			return sample
		}
		sample = append(sample, slices.Clone(digits))
	}
}

// hexSource gives the values in the words of a hex file.
type hexSource struct {
	Word
	text *bufio.Reader
	// digitBits is 4, or 1 in what $writememb writes.
	digitBits int
	// sameLength refuses words without wordDigits digits, since nothing else gives their width.
	sameLength bool
	wordDigits int

	count    int64
	token    []byte
	values   []byte // of the present word's digits
	bitsLeft int
}

func (s *hexSource) checkWord() error {
	if s.Bits < 1 || s.Content != Bits && s.Bits > 32 {
		return fmt.Errorf("a word of %d bits cannot hold %s; write one LLR or mark of up to 32 bits in each", s.Bits, s.Content.Noun())
	}
	return nil
}

func (s *hexSource) place() string { return fmt.Sprintf("word %d", s.count) }

// nextToken returns the text up to the next space or comment.
func (s *hexSource) nextToken() ([]byte, error) {
	for s.token = s.token[:0]; len(s.token) <= maxHexDigits; {
		c, err := s.text.ReadByte()
		if err == nil && c == '/' {
			c, err = s.skipComment()
		}
		isSpace := c == ' ' || c == '\t' || c == '\n' || c == '\f'
		switch {
		case len(s.token) > 0 && (isSpace && err == nil || err == io.EOF):
			return s.token, nil
		case err != nil:
			return nil, err
		case !isSpace:
			s.token = append(s.token, c)
		}
	}
	return nil, errors.New("the next word is too long; write a row of a block on each line")
}

// skipComment goes on from a slash. It returns a space in place of a comment, and else the slash.
func (s *hexSource) skipComment() (byte, error) {
	next, _ := s.text.Peek(1)
	end := map[string]string{"/": "\n", "*": "*/"}[string(next)]
	if end == "" {
		return '/', nil
	}
	s.text.Discard(1)
	for {
		ahead, err := s.text.Peek(len(end))
		switch {
		case string(ahead) == end:
			s.text.Discard(len(end))
			return ' ', nil
		case err == io.EOF && end != "\n":
			return 0, errors.New("a comment that starts with /* has no end; close it")
		case err != nil:
			return 0, err
		}
		s.text.Discard(1)
	}
}

// nextWord returns the values of the next word's digits.
func (s *hexSource) nextWord() ([]byte, error) {
	word, err := s.nextToken()
	for ; err == nil && word[0] == '@'; word, err = s.nextToken() {
		if place, err := strconv.ParseInt(string(word[1:]), 16, 64); err != nil || place != s.count {
			return nil, fmt.Errorf("the address %s skips or repeats words; write them all, in order", tablein.Quote(string(word)))
		}
	}
	if err != nil {
		return nil, err
	}
	s.count, s.values = s.count+1, s.values[:0]
	for _, c := range word {
		if digit := strings.IndexByte("0123456789abcdef0123456789ABCDEF", c); digit >= 0 {
			s.values = append(s.values, byte(digit%16))
		} else if c != '_' {
			return nil, fmt.Errorf("%s is not a hexadecimal number; replace any x or z, and start a comment with //", tablein.Quote(string(word)))
		}
	}
	return s.values, nil
}

// bitOf returns a bit of a word whose digits have so many bits each, counting from the least significant.
func bitOf(digits []byte, digitBits, i int) byte {
	if i >= digitBits*len(digits) {
		return 0
	}
	return digits[len(digits)-1-i/digitBits] >> (i % digitBits) & 1
}

func (s *hexSource) bit(i int) byte { return bitOf(s.values, s.digitBits, i) }

// checkDigits holds a word against the width that was declared or inferred.
func (s *hexSource) checkDigits(digits []byte) error {
	if s.sameLength && len(digits) != s.wordDigits {
		return fmt.Errorf("this has %d digits, but the first word has %d; write every word with its leading zeros, or give --hex-bits", len(digits), s.wordDigits)
	}
	if s.digitBits == 1 && slices.ContainsFunc(digits, func(digit byte) bool { return digit > 1 }) {
		return errors.New("this is not binary, as the first words are; give the words' width with --hex-bits")
	}
	for i := s.Bits; i < s.digitBits*len(digits); i++ {
		if s.bit(i) == 1 {
			return fmt.Errorf("this is wider than %d bits; check --code, and the file's first line or --hex-bits", s.Bits)
		}
	}
	return nil
}

func (s *hexSource) next() (float64, error) {
	if s.bitsLeft == 0 {
		digits, err := s.nextWord()
		if err == nil {
			err = s.checkDigits(digits)
		}
		if err != nil {
			return 0, err
		}
		s.bitsLeft = s.Bits
	}
	if s.Content == Bits {
		s.bitsLeft--
		return float64(s.bit(s.bitsLeft)), nil
	}
	number := int64(0)
	for ; s.bitsLeft > 0; s.bitsLeft-- {
		number = number<<1 | int64(s.bit(s.bitsLeft-1))
	}
	if s.Content == LLRs && s.bit(s.Bits-1) == 1 {
		number -= 1 << s.Bits
	}
	return math.Ldexp(float64(number), -s.FractionBits), nil
}

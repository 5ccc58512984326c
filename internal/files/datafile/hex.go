package datafile

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"strconv"

	"scc-sim/internal/files/tablein"
)

// Hex files are what Verilog's $readmemh reads and $writememh writes: words of hexadecimal digits, and // comments.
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
	s := &hexSource{words: bufio.NewScanner(text)}
	s.words.Split(wordsAndComments)
	s.words.Buffer(nil, maxHexDigits)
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
		return found{source: s, content: s.Content, origin: "hex with " + s.Word.String()}, s.checkWord()
	}
	if bytes.HasPrefix(firstLine, []byte(hexSignature)) {
		return found{}, fmt.Errorf(`the first line is malformed; write it like "%sllrs: %s"`, hexSignature, Word{LLRs, 16, 8})
	}

	// With no header, the first word's digits give the width.
	first := &hexSource{words: bufio.NewScanner(bytes.NewReader(head))}
	first.words.Split(wordsAndComments)
	digits, _ := first.nextWord() // the reader will meet the same fault
	if s.Content, s.Bits, s.sameLength = wanted, 4*max(len(digits), 1), true; wanted == Detect {
		s.Content = Bits
	}
	return found{source: s, content: s.Content, fit: func(f *found, _, columns int) error {
		if s.Content == Bits && s.digits() == (columns+3)/4 {
			s.Bits = columns // a row, with zeros in front
		}
		f.origin = "hex with " + s.Word.String()
		return nil
	}}, s.checkWord()
}

// hexSource gives the values in the words of a hex file.
type hexSource struct {
	Word
	// sameLength refuses words whose leading zeros are left out, since nothing else gives their width.
	sameLength bool
	words      *bufio.Scanner
	count      int64
	nibbles    []byte // the values of the present word's digits
	bitsLeft   int
}

func (s *hexSource) checkWord() error {
	if s.Bits < 1 || s.Content != Bits && s.Bits > 32 {
		return fmt.Errorf("a word of %d bits cannot hold %s; write one LLR or mark of up to 32 bits in each", s.Bits, s.Content.Noun())
	}
	return nil
}

func (s *hexSource) place() string { return fmt.Sprintf("word %d", s.count) }

// nextWord returns the values of the next word's digits.
func (s *hexSource) nextWord() ([]byte, error) {
	for s.words.Scan() {
		word, _, _ := bytes.Cut(s.words.Bytes(), []byte("//"))
		if len(word) == 0 {
			continue
		}
		if address, isAddress := bytes.CutPrefix(word, []byte("@")); isAddress {
			if place, err := strconv.ParseInt(string(address), 16, 64); err != nil || place != s.count {
				return nil, fmt.Errorf("the address %s skips or repeats words; write them all, in order", tablein.Quote(string(word)))
			}
			continue
		}
		s.count, s.nibbles = s.count+1, s.nibbles[:0]
		for _, c := range word {
			if digit := bytes.IndexByte([]byte("0123456789abcdef0123456789ABCDEF"), c); digit >= 0 {
				s.nibbles = append(s.nibbles, byte(digit%16))
			} else if c != '_' {
				return nil, fmt.Errorf("%s is not a hexadecimal number; replace any x or z, and start a comment with //", tablein.Quote(string(word)))
			}
		}
		return s.nibbles, nil
	}
	if err := s.words.Err(); err != nil {
		return nil, fmt.Errorf("the next word cannot be read (%w); write a row of a block on each line", err)
	}
	return nil, io.EOF
}

// bit returns a bit of the present word, counting from the least significant.
func (s *hexSource) bit(i int) byte {
	if i >= 4*len(s.nibbles) {
		return 0
	}
	return s.nibbles[len(s.nibbles)-1-i/4] >> (i % 4) & 1
}

func (s *hexSource) next() (float64, error) {
	if s.bitsLeft == 0 {
		digits, err := s.nextWord()
		if err != nil {
			return 0, err
		}
		if s.sameLength && len(digits) != s.digits() {
			return 0, fmt.Errorf("this has %d digits, but the first word has %d; write every word with its leading zeros", len(digits), s.digits())
		}
		for i := s.Bits; i < 4*len(digits); i++ {
			if s.bit(i) == 1 {
				return 0, fmt.Errorf("this is wider than %d bits; check --code, and the file's first line", s.Bits)
			}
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

package datafile

import (
	"bufio"
	"bytes"
	"cmp"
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

var hexHeader = regexp.MustCompile(`^` + hexSignature +
	`(bits|llrs|marks): (\d{1,7}) bits a word(?:, (\d{1,2}) after the point)?$`)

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
	firstLine, _, _ := strings.Cut(string(head), "\n")
	firstLine = strings.Join(strings.Fields(firstLine), " ")
	if header := hexHeader.FindStringSubmatch(firstLine); header != nil {
		s.Content = Content(header[1])
		s.Bits, _ = strconv.Atoi(header[2])
		s.FractionBits, _ = strconv.Atoi(header[3]) // 0 if it is absent
		if wanted != Detect && wanted != s.Content {
			return found{}, fmt.Errorf("its first line says that it holds %s, but %s are wanted; "+
				"check the file and --input", s.Content.Noun(), wanted.Noun())
		}
		if options.HexBits != 0 && options.HexBits != s.Bits {
			return found{}, fmt.Errorf("its first line says that a word has %d bits; drop --hex-bits", s.Bits)
		}
		return found{source: s, content: s.Content, origin: "hex with " + s.Word.String()}, s.checkWord()
	}
	if strings.HasPrefix(firstLine, hexSignature) {
		return found{}, fmt.Errorf(`the first line is malformed; write it like "%sllrs: %s"`,
			hexSignature, Word{LLRs, 16, 8})
	}

	s.Content = wanted
	if wanted == Detect {
		s.Content = Bits
	}
	sample := sampleHex(head)
	return found{source: s, content: s.Content, fit: func(f *found, _, columns int) error {
		if err := s.settleWidth(sample, options, columns); err != nil {
			return err
		}
		base := map[int]string{1: "binary", 4: "hex"}[s.digitBits]
		f.origin = base + " words of " + english.Plural(s.Bits, "bit", "")
		if err := s.checkWord(); err != nil {
			return fmt.Errorf("has words that are too wide: %w", err)
		}
		return nil
	}}, nil
}

// hexSource gives the values in the words of a hex file.
type hexSource struct {
	Word
	text *bufio.Reader
	// digitBits is 4, or 1 in what $writememb writes.
	digitBits int
	// wordDigits, unless zero, is the length that every word must have, since nothing else gives their width.
	wordDigits int

	count    int64
	token    []byte
	word     hexDigits
	bitsLeft int // of that word
}

func (s *hexSource) checkWord() error {
	if s.Bits < 1 || s.Content != Bits && s.Bits > 32 {
		return fmt.Errorf("a word of %d bits cannot hold %s; write one LLR or mark of up to 32 bits in each",
			s.Bits, s.Content.Noun())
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

// hexDigits are the values of a word's digits, the most significant first.
type hexDigits []byte

func (d hexDigits) areBinary() bool {
	return !slices.ContainsFunc(d, func(digit byte) bool { return digit > 1 })
}

// bit counts from the least significant, in digits of so many bits each.
func (d hexDigits) bit(digitBits, i int) byte {
	if i >= digitBits*len(d) {
		return 0
	}
	return d[len(d)-1-i/digitBits] >> (i % digitBits) & 1
}

// usedBits is the width up to the highest bit that is set.
func (d hexDigits) usedBits(digitBits int) int {
	width := digitBits * len(d)
	for width > 0 && d.bit(digitBits, width-1) == 0 {
		width--
	}
	return width
}

func (s *hexSource) readWord() error {
	token, err := s.nextToken()
	for ; err == nil && token[0] == '@'; token, err = s.nextToken() {
		if place, err := strconv.ParseInt(string(token[1:]), 16, 64); err != nil || place != s.count {
			return fmt.Errorf("the address %s skips or repeats words; write them all, in order",
				tablein.Quote(string(token)))
		}
	}
	if err != nil {
		return err
	}
	s.count++
	s.word = s.word[:0]
	for _, c := range token {
		if digit := strings.IndexByte("0123456789abcdef0123456789ABCDEF", c); digit >= 0 {
			s.word = append(s.word, byte(digit%16))
		} else if c != '_' {
			return fmt.Errorf("%s is not a hexadecimal number; replace any x or z, and start a comment with //",
				tablein.Quote(string(token)))
		}
	}
	return nil
}

// next holds each word against the width that was declared or inferred.
func (s *hexSource) next() (float64, error) {
	if s.bitsLeft == 0 {
		switch err := s.readWord(); {
		case err != nil:
			return 0, err
		case s.wordDigits != 0 && len(s.word) != s.wordDigits:
			return 0, fmt.Errorf("this has %d digits, but the first word has %d; "+
				"write every word with its leading zeros, or give --hex-bits", len(s.word), s.wordDigits)
		case s.digitBits == 1 && !s.word.areBinary():
			return 0, errors.New("this is not binary, as the first words are; give the words' width with --hex-bits")
		case s.digitBits*len(s.word) > s.Bits && s.word.usedBits(s.digitBits) > s.Bits:
			return 0, fmt.Errorf("this is wider than %d bits; check --code, and the file's first line or --hex-bits",
				s.Bits)
		}
	}
	if s.Content == Bits {
		s.bitsLeft = cmp.Or(s.bitsLeft, s.Bits) - 1
		return float64(s.word.bit(s.digitBits, s.bitsLeft)), nil
	}
	var number int64
	for _, digit := range s.word {
		number = number<<s.digitBits | int64(digit)
	}
	if s.Content == LLRs && number>>(s.Bits-1) == 1 { // two's complement
		number -= 1 << s.Bits
	}
	return math.Ldexp(float64(number), -s.FractionBits), nil
}

// hexSample is the first words of a hex file without our first line. They often show how wide the words are,
// and whether their digits are hexadecimal at all.
type hexSample struct {
	words []hexDigits
	// Each word has so many digits. isBinary says that all are 0 or 1, and ones counts the latter.
	digits, ones int
	isBinary     bool
	// usedBits is the width up to the highest bit that is ever set.
	usedBits int
}

// sampleHex reads up to any fault, which the reader will meet too. The last word may be cut short.
func sampleHex(head []byte) hexSample {
	s := hexSource{text: bufio.NewReader(bytes.NewReader(head))}
	h := hexSample{digits: 1, isBinary: true}
	for s.readWord() == nil && len(s.word) > 0 && (h.words == nil || len(s.word) == h.digits) {
		h.digits = len(s.word)
		h.words = append(h.words, slices.Clone(s.word))
		h.isBinary = h.isBinary && s.word.areBinary()
		h.ones += bytes.Count(s.word, []byte{1})
		h.usedBits = max(h.usedBits, s.word.usedBits(4))
	}
	return h
}

func (h hexSample) share(holds func(word hexDigits) bool) float64 {
	return float64(countOf(h.words, holds)) / float64(len(h.words))
}

func (h hexSample) shareOfOnes(bit int) float64 {
	return h.share(func(word hexDigits) bool { return word.bit(4, bit) == 1 })
}

// isDense reports whether the used bits are all often set, as those of data are.
func (h hexSample) isDense() bool {
	const often = 0.1
	for bit := range h.usedBits {
		if h.shareOfOnes(bit) < often {
			return false
		}
	}
	return h.usedBits > 0
}

// looksSigned reports whether the two highest bits nearly always agree, as in small numbers of both signs.
func (h hexSample) looksSigned() bool {
	const narrowest, widest, rarestSign, nearlyAlways = 5, 32, 0.2, 0.9
	if h.usedBits < narrowest || h.usedBits > widest || len(h.words) < 2*fewestRowsToJudge {
		return false
	}
	top := h.usedBits - 1
	negative := h.shareOfOnes(top)
	agreeing := h.share(func(word hexDigits) bool { return word.bit(4, top) == word.bit(4, top-1) })
	return negative > rarestSign && negative < 1-rarestSign && agreeing > nearlyAlways
}

// settleWidth finds how the words hold their values, for blocks with rows of some length.
func (s *hexSource) settleWidth(h hexSample, options Options, columns int) error {
	const provingOnes = 16 // among hexadecimal digits, one in eight is below 2
	surelyBinary := h.isBinary && h.ones >= provingOnes
	declaredBinary := h.isBinary && h.digits > 1 && h.digits == options.HexBits
	canJudge := len(h.words) >= fewestRowsToJudge
	s.Bits = 4 * h.digits
	s.wordDigits = h.digits
	unused := s.Bits - h.usedBits
	mayBeCounter := options.Content == Information && unused >= 4 // which leaves whole digits at zero
	switch {
	case declaredBinary, options.HexBits == 0 && surelyBinary && h.usedBits > 1:
		s.Bits, s.digitBits = h.digits, 1
	case options.HexBits > 0:
		s.Bits = options.HexBits
		s.wordDigits = 0
	case s.Content == LLRs && canJudge && unused > 0:
		return fmt.Errorf("has no negative LLR if its words have %d bits, and uses only %d of them; "+
			"give their width with --hex-bits", s.Bits, h.usedBits)
	case s.Content.isSoft():
	case surelyBinary:
		s.Bits = 1
	case options.Content == Detect && h.looksSigned():
		return errors.New("looks like signed numbers; say --input llrs, or --input bits if it is not")
	case h.digits == (columns+3)/4:
		s.Bits = columns // a row, with zeros in front
	case canJudge && h.isBinary && (h.digits == 1 || h.digits == columns):
		return fmt.Errorf("has only the digits 0 and 1, which may be binary or hexadecimal; "+
			"say --hex-bits %d or --hex-bits %d", h.digits, s.Bits)
	case canJudge && unused > 0 && h.isDense() && !mayBeCounter:
		advice := "give the width with --hex-bits"
		if options.Content == Detect {
			advice += ", and say with --input if a word is an LLR or a mark"
		}
		return fmt.Errorf("has room for %d bits in a word, and uses only %d; %s", s.Bits, h.usedBits, advice)
	}
	return nil
}

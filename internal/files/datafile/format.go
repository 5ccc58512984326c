package datafile

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// Format is a kind of file. Its name is its usual ending.
type Format string

// The formats.
const (
	Raw     Format = "bin" // no header: packed bits, unless a raw type is given
	Text    Format = "txt"
	CSV     Format = "csv"
	NumPy   Format = "npy"
	Hex     Format = "hex" // for Verilog's $readmemh
	Archive Format = "npz"
	MATLAB  Format = "mat"
)

// The formats that can be written, and those that can be read.
var (
	Writable = []Format{Raw, Text, CSV, NumPy, Hex}
	Readable = append(slices.Clone(Writable), Archive, MATLAB)
)

// IsWritable reports whether NewWriter takes the format.
func (f Format) IsWritable() bool { return slices.Contains(Writable, f) }

// Names lists some formats' names.
func Names(formats []Format) (names []string) {
	for _, format := range formats {
		names = append(names, string(format))
	}
	return names
}

var otherEndings = map[Format]Format{"tsv": Text, "dat": Text, "mem": Hex}

// FormatOf returns the format that a path's ending says, or "".
func FormatOf(path string) Format {
	ending := Format(strings.TrimPrefix(strings.ToLower(filepath.Ext(path)), "."))
	if slices.Contains(Readable, ending) {
		return ending
	}
	return otherEndings[ending]
}

// input is an open file, with any gzip wrapping taken off.
type input struct {
	*bufio.Reader
	file    *os.File
	name    string // for messages
	format  Format
	gzipped bool
	// size is that of a file which can be read again, and 0 for a pipe.
	size int64
}

func openInput(path string, options Options) (*input, error) {
	in := &input{file: os.Stdin, name: "standard input"}
	if path != Pipe {
		file, err := os.Open(path)
		if err != nil {
			return nil, fmt.Errorf("%w; check the path", err)
		}
		in = &input{file: file, name: path}
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			in.size = info.Size()
		}
	}
	in.Reader = bufio.NewReaderSize(in.file, bufferSize)
	if err := in.identify(path, options); err != nil {
		in.file.Close()
		return nil, fmt.Errorf("%s: %w", in.name, err)
	}
	return in, nil
}

func (in *input) identify(path string, options Options) error {
	unzippedPath, gzipEnding := strings.CutSuffix(strings.ToLower(path), ".gz")
	in.format = cmp.Or(options.Format, FormatOf(unzippedPath))
	if options.RawType != "" && (in.format == "" || strings.HasSuffix(unzippedPath, ".dat")) {
		in.format = Raw
	}
	// Raw data may begin with gzip's three bytes by chance, so there only the ending counts.
	if in.startsWith(gzipMagic) && (gzipEnding || in.format != Raw) {
		expanded, err := newGunzip(in.Reader)
		if err != nil {
			return err
		}
		in.Reader = bufio.NewReaderSize(expanded, bufferSize)
		in.gzipped = true
	}
	_, err := in.Peek(1)
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		return fmt.Errorf("%w; check the path", pathError.Err)
	}
	switch {
	case err != nil && err != io.EOF:
		return err
	case in.startsWith(npyMagic):
		in.format = NumPy
	case in.format == Raw:
	case in.startsWith(zipMagic):
		in.format = Archive
	case in.isHDF5():
		return errHDF5
	case in.startsWith("MATLAB 5.0 MAT"):
		in.format = MATLAB
	case in.startsWith(hexSignature):
		in.format = Hex
	case in.format == "", in.format == MATLAB && in.looksLikeText(): // Octave saves text under any ending
		in.format = Text
	}
	if options.RawType != "" && in.format != Raw {
		return fmt.Errorf("--raw-type is for binary files with no header, but this is a .%s file; "+
			"drop it, or add --in-format bin", in.format)
	}
	return nil
}

func (in *input) startsWith(magic string) bool {
	head, _ := in.Peek(len(magic))
	return string(head) == magic
}

func (in *input) looksLikeText() bool {
	head, _ := in.Peek(bufferSize)
	const bytesPerControl = 50 // A ninth of random bytes are control characters, and text has hardly any.
	controls := countOf(head, func(c byte) bool { return c < ' ' && !strings.ContainsRune("\t\n\r\f\x1a", rune(c)) })
	return bytesPerControl*controls <= len(head) && !slices.Contains(head, 0)
}

func countOf[T any](items []T, holds func(T) bool) (count int) {
	for _, item := range items {
		if holds(item) {
			count++
		}
	}
	return count
}

// whole gives access to any part of the file. A pipe or a gzipped file is read into memory for that.
func (in *input) whole() (*io.SectionReader, error) {
	if in.size > 0 && !in.gzipped {
		return io.NewSectionReader(in.file, 0, in.size), nil
	}
	data, err := io.ReadAll(io.LimitReader(in, maxInMemory+1))
	if len(data) > maxInMemory {
		err = errors.New("this is larger than the limit of 1 GiB for a piped or gzipped archive; " +
			"save it as a plain file")
	}
	return io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data))), err
}

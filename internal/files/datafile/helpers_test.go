package datafile

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func save(t testing.TB, name, data string) string {
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(data), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func fixture(t testing.TB, name string) string {
	data, err := os.ReadFile(filepath.Join("testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// readBlocks reads a whole file, as blocks of rows x columns values.
func readBlocks(path string, options Options, rows, columns int) (r *Reader, values []float32, err error) {
	if r, err = Open(path, options); err != nil {
		return nil, nil, err
	}
	defer r.Close()
	blocks, err := r.Fit(rows, columns)
	for block, more := make([]float32, rows*columns), err == nil; more; {
		if more, err = blocks.Next(block); more {
			values = append(values, block...)
		}
	}
	return r, values, err
}

// readFlat reads a whole file, whatever its shape.
func readFlat(t testing.TB, name, data string, options Options) (*Reader, []float32, error) {
	return readBlocks(save(t, name, data), options, 1, 1)
}

func littleEndian[T any](values ...T) string {
	data, _ := binary.Append(nil, binary.LittleEndian, values)
	return string(data)
}

func npy(element, shape, data string) string {
	header := fmt.Sprintf("{'descr': '%s', 'fortran_order': False, 'shape': (%s), }\n", element, shape)
	return fmt.Sprintf("%s\x01\x00%c\x00%s%s", npyMagic, len(header), header, data)
}

func fortran(array string) string { return strings.Replace(array, "False", "True ", 1) }

// npz takes names and arrays in turn.
func npz(members ...string) string {
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	for i := 0; i < len(members); i += 2 {
		member, _ := archive.Create(members[i] + ".npy")
		member.Write([]byte(members[i+1]))
	}
	archive.Close()
	return out.String()
}

func gzipped(data string) string {
	var out bytes.Buffer
	w, _ := gzip.NewWriterLevel(&out, gzip.BestSpeed)
	w.Write([]byte(data))
	w.Close()
	return out.String()
}

// mat is a MAT-file with one variable x of doubles, which come column by column.
func mat(order binary.AppendByteOrder, rows, columns uint32, values ...float64) string {
	field := func(kind uint32, data []byte) []byte {
		return append(order.AppendUint32(order.AppendUint32(nil, kind), uint32(len(data))),
			append(data, make([]byte, -len(data)&7)...)...)
	}
	elements, _ := binary.Append(nil, order.(binary.ByteOrder), values)
	parts := [][]byte{
		field(6, order.AppendUint32(order.AppendUint32(nil, 6), 0)),
		field(5, order.AppendUint32(order.AppendUint32(nil, rows), columns)),
		field(1, []byte("x")), field(9, elements),
	}
	header := order.AppendUint16(fmt.Appendf(nil, "%-124s", "MATLAB 5.0 MAT-file"), 0x100)
	header = order.AppendUint16(header, 'M'<<8|'I')
	return string(header) + string(field(matVariable, bytes.Join(parts, nil)))
}

func wantFault(t *testing.T, what any, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("%.100q gives %v, want %q", what, err, want)
	}
}

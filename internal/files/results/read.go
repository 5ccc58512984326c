package results

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"slices"
	"strings"

	"scc-sim/internal/files/tablein"
)

// MaxFileMiB bounds the size of a results or reference file.
const MaxFileMiB = 64

// Source is the text of a file, with its name for messages.
type Source struct{ Name, Text string }

// Load reads a file, or stdin if the path is "-".
func Load(path string, stdin io.Reader) (Source, error) {
	name, from := "standard input", stdin
	if path != "-" {
		file, err := os.Open(path)
		if err != nil {
			return Source{}, fmt.Errorf("%w; check the path", err)
		}
		defer file.Close()
		name, from = path, file
	}
	text, err := tablein.ReadText(from, name, MaxFileMiB)
	return Source{name, text}, err
}

// ErrForeign says that a file has no header of a results file.
var ErrForeign = errors.New("not a results file of scc-sim: no header has its format_version and chain_ids columns")

func isResultsHeader(h *tablein.Header) bool { return h.Find("format_version", "chain_ids") != "" }

// IsResultsFile reports whether a file exists and starts as a results file does.
func IsResultsFile(path string) bool {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return false
	}
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	head, _ := tablein.ReadText(io.LimitReader(file, 1<<16), path, 1)
	_, err = tablein.Parse(head, path, isResultsHeader)
	return !errors.Is(err, tablein.ErrNoHeader)
}

// Rows reads a results file, in CSV or JSON. An empty file has no rows.
func (s Source) Rows() ([]Row, error) {
	if strings.TrimSpace(s.Text) == "" {
		return nil, nil
	}
	records, err := s.Records(isResultsHeader)
	if errors.Is(err, tablein.ErrNoHeader) {
		err = fmt.Errorf("%s is %w", s.Name, ErrForeign)
	}
	if err != nil {
		return nil, err
	}
	rows := make([]Row, len(records))
	for i, record := range records {
		rows[i], err = parseRow(record)
		if err != nil {
			return nil, err
		}
	}
	return rows, nil
}

// IsJSON reports whether the text starts as a JSON array of objects does, if only after a stray line.
func (s Source) IsJSON() bool {
	compact := strings.Join(strings.Fields(s.Text[:min(len(s.Text), 100)]), "")
	return strings.HasPrefix(compact, "[{") || strings.Contains(compact, `[{"`) || compact == "[]"
}

// Records reads any table, in CSV or as a JSON array of objects.
func (s Source) Records(isHeader func(*tablein.Header) bool) ([]tablein.Record, error) {
	if !s.IsJSON() {
		return tablein.Parse(s.Text, s.Name, isHeader)
	}
	var objects []map[string]json.RawMessage
	if err := json.Unmarshal([]byte(s.Text), &objects); err != nil {
		return nil, fmt.Errorf("%s is not a JSON array of objects: %w", s.Name, err)
	}
	if len(objects) > tablein.MaxRows {
		return nil, fmt.Errorf("%s has more than the limit of %d rows; split it", s.Name, tablein.MaxRows)
	}
	records := make([]tablein.Record, len(objects))
	for i, object := range objects {
		record := tablein.Record{
			Header: tablein.NewHeader(slices.Sorted(maps.Keys(object))),
			Place:  fmt.Sprintf("%s object %d", s.Name, i+1),
		}
		if !isHeader(record.Header) {
			return nil, tablein.ErrNoHeader
		}
		for _, title := range record.Titles {
			var text string
			if json.Unmarshal(object[title], &text) != nil {
				text = string(object[title]) // a number or a truth value, as written
			}
			record.Cells = append(record.Cells, strings.TrimSpace(text))
		}
		records[i] = record
	}
	return records, nil
}

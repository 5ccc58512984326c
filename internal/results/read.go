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

	"scc-sim/internal/tabular"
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
	text, err := tabular.ReadText(from, name, MaxFileMiB)
	return Source{name, text}, err
}

// ErrForeign says that a file has no header of a results file.
var ErrForeign = errors.New("not a results file of scc-sim: no header has its format_version and chain_ids columns")

func isResultsHeader(h *tabular.Header) bool { return h.Find("format_version", "chain_ids") != "" }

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
	head, _ := tabular.ReadText(io.LimitReader(file, 1<<16), path, 1)
	_, err = tabular.Parse(head, path, isResultsHeader)
	return !errors.Is(err, tabular.ErrNoHeader)
}

// Rows reads a results file, in CSV or JSON. An empty file has no rows.
func (s Source) Rows() ([]Row, error) {
	if strings.TrimSpace(s.Text) == "" {
		return nil, nil
	}
	records, err := s.Records(isResultsHeader)
	if errors.Is(err, tabular.ErrNoHeader) {
		err = fmt.Errorf("%s is %w", s.Name, ErrForeign)
	}
	if err != nil {
		return nil, err
	}
	rows := make([]Row, len(records))
	for i, record := range records {
		if rows[i], err = parseRow(record); err != nil {
			return nil, err
		}
	}
	return rows, nil
}

// Records reads any table, in CSV or as a JSON array of objects.
func (s Source) Records(isHeader func(*tabular.Header) bool) ([]tabular.Record, error) {
	compact := strings.Join(strings.Fields(s.Text[:min(len(s.Text), 100)]), "")
	if !strings.HasPrefix(compact, "[{") && compact != "[]" {
		return tabular.Parse(s.Text, s.Name, isHeader)
	}
	var objects []map[string]json.RawMessage
	if err := json.Unmarshal([]byte(s.Text), &objects); err != nil {
		return nil, fmt.Errorf("%s is not a JSON array of objects: %w", s.Name, err)
	}
	if len(objects) > tabular.MaxRows {
		return nil, fmt.Errorf("%s has more than the limit of %d rows; split it", s.Name, tabular.MaxRows)
	}
	records := make([]tabular.Record, len(objects))
	for i, object := range objects {
		record := tabular.Record{Header: tabular.NewHeader(slices.Sorted(maps.Keys(object))), Place: fmt.Sprintf("%s object %d", s.Name, i+1)}
		if !isHeader(record.Header) {
			return nil, tabular.ErrNoHeader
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

package sweep

import (
	"bufio"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2/unstable"

	"scc-sim/configs"
	"scc-sim/internal/files/tablein"
)

// MaxConfigMiB bounds the size of a config.
const MaxConfigMiB = 1

// Config is a TOML file whose keys are the options' names.
// Each [[curve]] table adds curves, with the top-level keys as its defaults.
type Config struct {
	Description string
	Common      Layer
	Curves      []Layer
	// elsewhere is set if the config was made from a results file, in which a curve may
	// have a table for each of its budgets.
	// It has only the table of each curve's last point, and replaces Curves when the points are placed anew.
	elsewhere []Layer
}

// Has reports whether any table has a key.
func (c Config) Has(name string) bool {
	return c.Common.Has(name) || slices.ContainsFunc(c.Curves, func(l Layer) bool { return l.Has(name) })
}

// LoadConfig reads a config or a results file, or else the preset of that name.
func LoadConfig(name string) (Config, error) {
	file, err := os.Open(name)
	if err == nil {
		defer file.Close()
		if info, statErr := file.Stat(); statErr == nil && info.IsDir() {
			err = fs.ErrNotExist // such as the folder that a preset's results went to
		}
	}
	if errors.Is(err, fs.ErrNotExist) {
		return LoadPreset(name)
	}
	if err != nil {
		return Config{}, fmt.Errorf("--config: %w; check its permissions", err)
	}
	const headBytes = 1 << 14
	buffered := bufio.NewReaderSize(file, headBytes)
	head, _ := buffered.Peek(headBytes)
	if startsAsResults(head) {
		return readResults(buffered, name)
	}
	text, err := tablein.ReadText(buffered, name, MaxConfigMiB)
	if err != nil {
		return Config{}, err
	}
	return ParseConfig(text, name)
}

// LoadPreset reads a built-in config.
func LoadPreset(name string) (Config, error) {
	text, found := configs.Text(name)
	if !found {
		return Config{}, fmt.Errorf("%s is neither a file nor a preset; the presets are %s",
			tablein.Quote(name), strings.Join(configs.Names(), ", "))
	}
	return ParseConfig(text, "preset "+name)
}

// ParseConfig reads a config's text. Values are checked later, with the flags.
func ParseConfig(text, name string) (Config, error) {
	var config Config
	var parser unstable.Parser
	// This keeps the recursive parser from a file of brackets.
	if strings.Count(text, "[")+strings.Count(text, "{") > maxBrackets {
		return config, fmt.Errorf("%s has more than the limit of %d brackets; use ranges instead", name, maxBrackets)
	}
	if strings.TrimSpace(text) == "" {
		return config, fmt.Errorf("%s is empty; give it keys such as snr = 6.5, or drop --config", name)
	}
	// An editor's code page may show in comments and descriptions, where it does no harm.
	text = strings.ReplaceAll(strings.ToValidUTF8(text, undecodable), "\u00A0", " ")
	parser.Reset([]byte(text))
	layer := &config.Common
	for parser.NextExpression() {
		node := parser.Expression()
		var parts []string
		var place string
		for keys := node.Key(); keys.Next(); {
			parts = append(parts, string(keys.Node().Data))
			if place == "" {
				place = fmt.Sprintf("%s line %d", name, parser.Shape(keys.Node().Raw).Start.Line)
			}
		}
		key := strings.ReplaceAll(strings.ToLower(strings.TrimSpace(strings.Join(parts, "."))), "_", "-")
		switch {
		case node.Kind == unstable.ArrayTable && key == "curve":
			config.Curves = append(config.Curves, nil)
			if len(config.Curves) > maxCurveTables {
				return config, fmt.Errorf("%s: more than the limit of %d [[curve]] tables; use lists instead",
					place, maxCurveTables)
			}
			layer = &config.Curves[len(config.Curves)-1]
		case node.Kind != unstable.KeyValue, key == "curve":
			return config, fmt.Errorf("%s: unknown table %s; start each curve with the line [[curve]]",
				place, tablein.Quote(key))
		case key == "description":
			if layer == &config.Common {
				config.Description = string(node.Value().Data)
			}
		default:
			entry, err := newEntry(key, place, node.Value(), *layer, layer == &config.Common)
			if err != nil {
				return config, fmt.Errorf("%s: %w", place, err)
			}
			*layer = append(*layer, entry)
		}
	}
	if fault, ok := errors.AsType[*unstable.ParserError](parser.Error()); ok {
		line := strings.Count(text, "\n") + 1
		if len(fault.Highlight) > 0 {
			line = parser.Shape(parser.Range(fault.Highlight)).Start.Line
		}
		return config, fmt.Errorf("%s line %d: not TOML (%s); write key = value, with decimal points, "+
			`and text or ranges in straight quotes, as in snr = "6:0.05:6.6"`,
			name, line, fault.Message)
	}
	return config, parser.Error()
}

const (
	maxCurveTables = 1000
	maxBrackets    = 10_000
	undecodable    = "\uFFFD"
)

func newEntry(key, place string, value *unstable.Node, earlier Layer, topLevel bool) (Entry, error) {
	option, known := lookup(key)
	if !known {
		names := []string{"description"}
		for _, o := range Options {
			names = append(names, o.Name)
		}
		return Entry{}, fmt.Errorf("unknown key %s; the nearest is %s", tablein.Quote(key), Nearest(key, names))
	}
	if key == commandOption {
		return Entry{}, errCommandInFile
	}
	if first, repeated := earlier.find(key); repeated {
		return Entry{}, fmt.Errorf("%s was already set at %s; remove one, or start a new [[curve]]", key, first.Place)
	}
	if !topLevel && option.Group&ofRun != 0 {
		return Entry{}, fmt.Errorf("%s is the same for all curves; move it above the first [[curve]]", key)
	}
	values, ok := flatten(value, 2)
	if !ok {
		return Entry{}, fmt.Errorf("%s has an empty list or a table; give it a value, or a list of values", key)
	}
	if strings.Contains(strings.Join(values, ""), undecodable) {
		return Entry{}, fmt.Errorf("%s has characters in an unknown encoding; save the file as UTF-8", key)
	}
	// An array of numbers is one value where the command line has commas within a value.
	isOneCode := key == "code" && !strings.Contains(values[0], ",")
	if value.Kind == unstable.Array && (option.Arity != Many || isOneCode) {
		values = []string{strings.Join(values, ",")}
	}
	return Entry{key, values, place}, nil
}

// flatten gives a value as the command line would: an array's elements apart, and an inner array's with commas.
func flatten(node *unstable.Node, depth int) (values []string, ok bool) {
	switch node.Kind {
	case unstable.InlineTable:
		return nil, false
	case unstable.Integer, unstable.Float:
		return []string{strings.ReplaceAll(string(node.Data), "_", "")}, true
	case unstable.Array:
		for elements := node.Children(); elements.Next() && depth > 0; {
			inner, ok := flatten(elements.Node(), depth-1)
			if !ok {
				return nil, false
			}
			values = append(values, strings.Join(inner, ","))
		}
		return values, len(values) > 0
	}
	return []string{string(node.Data)}, true
}

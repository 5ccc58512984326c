package choose

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"scc-sim/internal/files/tablein"
)

// sortKey orders curves by one column.
type sortKey struct {
	column  string
	falling bool
	// list, unless nil, names the values in the order wanted.
	list *string
}

// Order has the weightiest key first.
type Order []sortKey

// isFalling has the words that may follow a column.
var isFalling = map[string]bool{"": false, "rising": false, "asc": false, "falling": true, "desc": true}

// ParseOrder reads what --order was given: each as COLUMN=VALUE,VALUE, or as columns such as decoder,window:falling.
func ParseOrder(texts []string) (order Order, err error) {
	for _, text := range texts {
		keys, understood := parseKeys(text)
		if !understood {
			return nil, fmt.Errorf("--order %s: give a column as window or window:falling, "+
				"or with its values as decoder=isabm,sabm; repeat the option for more", tablein.Quote(text))
		}
		order = append(order, keys...)
	}
	return order, nil
}

func parseKeys(text string) (keys []sortKey, understood bool) {
	if strings.Contains(text, "=") {
		column, list, err := cutColumn(text)
		return []sortKey{{column: column, list: &list}}, err == nil
	}
	for item := range strings.SplitSeq(text, ",") {
		name, direction, _ := strings.Cut(strings.TrimSpace(item), ":")
		falling, isDirection := isFalling[strings.ToLower(direction)]
		column := tablein.Normalise(name)
		// Normalise would drop the sign of -window, by which some mean falling.
		if !isDirection || column == "" || strings.HasPrefix(name, "-") || strings.HasSuffix(name, "-") {
			return nil, false
		}
		keys = append(keys, sortKey{column: column, falling: falling})
	}
	return keys, true
}

// Sort returns the places of some curves, in order. Each curve is given as a file of its own.
// Those that no key tells apart stay as they were.
func (o Order) Sort(curves []File) ([]int, error) {
	places := make([]int, len(curves))
	for i := range places {
		places[i] = i
	}
	for _, key := range slices.Backward(o) {
		ranks, err := key.ranks(curves)
		if err != nil {
			return nil, fmt.Errorf("--order %s: %w", key.column, err)
		}
		slices.SortStableFunc(places, func(a, b int) int { return cmp.Compare(ranks[a], ranks[b]) })
	}
	return places, nil
}

// ranks gives each curve its value's place in the order. Those with no value, or none that is listed, come last.
func (k sortKey) ranks(curves []File) ([]int, error) {
	cells, err := cellsOf(curves, k.column)
	if err != nil {
		return nil, err
	}
	sequence, err := k.sequence(valuesOf(k.column, cells))
	if err != nil {
		return nil, err
	}
	ranks := slices.Repeat([]int{len(sequence)}, len(curves))
	for i, curve := range curves {
		own := valuesOf(k.column, cells[i:i+1])
		if len(own.spelt) > 1 {
			return nil, fmt.Errorf("this changes along the curve %s; order by a column that tells curves apart",
				tablein.Quote(curve.Name))
		}
		if len(own.spelt) == 1 && slices.Contains(sequence, own.spelt[0]) {
			ranks[i] = slices.Index(sequence, own.spelt[0])
		}
	}
	return ranks, nil
}

// sequence puts a column's values in the key's order.
func (k sortKey) sequence(all values) (sequence []string, err error) {
	if k.list != nil {
		return all.listed(*k.list)
	}
	written := slices.DeleteFunc(slices.Clone(all.written), func(text string) bool { return text == "" })
	slices.SortStableFunc(written, compareCells)
	if k.falling {
		slices.Reverse(written)
	}
	for _, text := range written {
		sequence = append(sequence, all.of(text))
	}
	return sequence, nil
}

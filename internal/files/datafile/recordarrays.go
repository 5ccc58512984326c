package datafile

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// pairingsOfMatrix reads a trace from some columns or rows of a matrix.
func pairingsOfMatrix(a array, words []string) ([]pairing, error) {
	if err := a.check(); err != nil {
		return nil, err
	}
	lengths := a.lengths()
	if len(lengths) != 2 || len(words) == 0 && !slices.Contains(lengths, 2) {
		return nil, fmt.Errorf("this is %s, but a trace has two columns; save np.column_stack([bits, llrs]) "+
			"or the two as arrays of one file, or choose columns as in --pick 1,2", a)
	}
	length, width := lengths[0], lengths[1]
	noun, order := "column", ByRows
	if width != 2 && length < width {
		length, width = width, length
		noun, order = "row", ByColumns
	}
	if len(words) == 0 {
		words = []string{"1", "2"}
	}
	columns, err := placesFor(pairs, words, make([]string, min(width, maxColumns)), noun)
	if err != nil {
		return nil, err
	}
	var p pairing
	p.origin = fmt.Sprintf("%ss %s and %s of %s", noun, numbered(columns[sent]), numbered(columns[received]), a)
	for side, parts := range columns {
		p.halves[side] = newHalf("", len(parts), a.isComplex(), length)
	}
	p.feeds = a.feeds(order, func(element int64) (side, int64) {
		for s, parts := range columns {
			if part := slices.Index(parts, int(element%width)); part >= 0 {
				return side(s), element/width*int64(len(parts)) + int64(part)
			}
		}
		return neither, 0
	})
	return []pairing{p}, nil
}

func numbered(places []int) string {
	var numbers []string
	for _, place := range places {
		numbers = append(numbers, fmt.Sprint(place+1))
	}
	return strings.Join(numbers, "+")
}

// pairingsOfArrays reads a trace from the arrays of each side, with a pairing for each order that their shapes allow.
func pairingsOfArrays(sides [2][]array, declared Order) (pairings []pairing, err error) {
	for _, parts := range sides {
		for _, part := range parts {
			if err := part.check(); err != nil {
				return nil, err
			}
			if !slices.Equal(part.shape, parts[0].shape) || part.isComplex() != parts[0].isComplex() {
				return nil, fmt.Errorf("%s and %s differ in shape or type; %s", parts[0], part, pickAdvice(pairs))
			}
		}
	}
	first, second := sides[sent][0], sides[received][0]
	orders := first.orders(declared)
	if !slices.Equal(first.lengths(), second.lengths()) {
		// Only the right orders pair each sent value with its received one, so the data will tell.
		for _, sentOrder := range orders {
			for _, receivedOrder := range second.orders(declared) {
				pairings = append(pairings, newPairing(sides, [2]Order{sentOrder, receivedOrder}))
			}
		}
		return pairings, nil
	}
	// A short axis may hold a symbol's bits, which only the second order would keep together.
	if lanes := first.lanesIn(orders[0]); len(orders) > 1 && lanes.Count > 1 && !lanes.TakeTurns {
		bySymbols := newPairing(sides, [2]Order{orders[1], orders[1]})
		bySymbols.symbolBits = lanes.Count
		pairings = append(pairings, bySymbols)
	}
	return append(pairings, newPairing(sides, [2]Order{orders[0], orders[0]})), nil
}

// orders lists those in which an array may be meant, with that of its own language first.
func (a array) orders(declared Order) []Order {
	switch {
	case declared != "":
		return []Order{declared}
	case len(a.lengths()) <= 1:
		return []Order{ByRows}
	case a.matlab:
		return []Order{ByColumns, ByRows}
	}
	return []Order{ByRows, ByColumns}
}

// lanesIn takes a short axis for lanes, if it is the fastest to change in an order, or else the slowest.
func (a array) lanesIn(order Order) Lanes {
	lengths := a.lengths()
	if order == ByColumns {
		slices.Reverse(lengths)
	}
	switch fastest := len(lengths) - 1; {
	case fastest > 0 && lengths[fastest] <= MaxSymbolBits:
		return Lanes{int(lengths[fastest]), true}
	case fastest > 0 && lengths[0] <= MaxSymbolBits:
		return Lanes{int(lengths[0]), false}
	}
	return Lanes{}
}

func newPairing(sides [2][]array, orders [2]Order) (p pairing) {
	var origins [2]string
	for s, parts := range sides {
		p.halves[s] = newHalf(parts[0].name, len(parts), parts[0].isComplex(), product(parts[0].shape))
		p.halves[s].lanes = cmp.Or(parts[0].lanesIn(orders[s]), p.halves[s].lanes)
		var names []string
		for i, part := range parts {
			names = append(names, part.String())
			inTurn := func(element int64) (side, int64) { return side(s), element*int64(len(parts)) + int64(i) }
			p.feeds = append(p.feeds, part.feeds(orders[s], inTurn)...)
		}
		origins[s] = strings.Join(names, " with ")
		if len(parts[0].lengths()) > 1 {
			origins[s] += " " + orders[s].meaning()
		}
	}
	p.origin = origins[sent] + " and " + origins[received]
	return p
}

// feeds reads an array as it is stored. Its elements are numbered in some order, and route gives the place for each.
func (a array) feeds(order Order, route func(element int64) (side, int64)) []feed {
	open := func() (source, error) { return a.newSource() }
	numberOf := a.renumber(a.axesIn(a.storedOrder()), a.axesIn(order))
	routePart := func(n, imaginary int64) (side, int64) {
		side, place := route(numberOf(n))
		return side, 2*place + imaginary
	}
	switch {
	case a.interleaved:
		return []feed{{open, func(n int64) (side, int64) { return routePart(n/2, n%2) }}}
	case a.imaginary != nil:
		return []feed{
			{open, func(n int64) (side, int64) { return routePart(n, 0) }},
			{a.imaginary, func(n int64) (side, int64) { return routePart(n, 1) }},
		}
	}
	return []feed{{open, func(n int64) (side, int64) { return route(numberOf(n)) }}}
}

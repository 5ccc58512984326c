package datafile

import (
	"fmt"
	"slices"
	"strings"
)

// layoutsOfMatrix reads a trace from some columns or rows of a matrix.
func layoutsOfMatrix(a array, words []string) ([]layout, error) {
	if err := a.check(); err != nil {
		return nil, err
	}
	order, lengths := a.longAxes()
	if len(lengths) != 2 || len(words) == 0 && !slices.Contains(lengths, 2) {
		return nil, fmt.Errorf("this is %s, but a trace has two columns; save np.column_stack([bits, llrs]) or the two as arrays of one file, "+
			"or choose columns as in --pick 1,2", a)
	}
	length, width, noun := lengths[0], lengths[1], "column"
	if width != 2 && length < width {
		length, width, noun = width, length, "row"
		slices.Reverse(order)
	}
	columns := [][]int{{0}, {1}}
	if len(words) > 0 {
		var err error
		if columns, err = placesOf(words, make([]string, min(width, maxColumns)), noun); err != nil {
			return nil, err
		}
	}
	if err := checkCount(columns, pairs, noun); err != nil {
		return nil, err
	}
	l := layout{origin: fmt.Sprintf("%ss %s and %s of %s", noun, numbered(columns[sent]), numbered(columns[received]), a)}
	for side, parts := range columns {
		l.halves[side] = newHalf("", len(parts), a.isComplex(), length)
	}
	l.open = func() ([]feed, error) {
		return a.feeds(order, func(element int64) (side, int64) {
			for s, parts := range columns {
				if part := slices.Index(parts, int(element%width)); part >= 0 {
					return side(s), element/width*int64(len(parts)) + int64(part)
				}
			}
			return neither, 0
		})
	}
	return []layout{l}, nil
}

func numbered(places []int) string {
	var numbers []string
	for _, place := range places {
		numbers = append(numbers, fmt.Sprint(place+1))
	}
	return strings.Join(numbers, "+")
}

// layoutsOfArrays reads a trace from the arrays of each side. Where a shape leaves the order open, it gives a layout for each.
func layoutsOfArrays(sides [2][]array, declared Order) (layouts []layout, err error) {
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
	_, lengths := first.longAxes()
	_, secondLengths := second.longAxes()
	sameShape, orders := slices.Equal(lengths, secondLengths), first.orders(declared)
	if !sameShape {
		// Only the right orders pair each sent value with its received one, so the data will tell.
		for _, sentOrder := range orders {
			for _, receivedOrder := range second.orders(declared) {
				layouts = append(layouts, newLayout(sides, [2]Order{sentOrder, receivedOrder}))
			}
		}
		return layouts, nil
	}
	// A short axis may hold a symbol's bits, which only the second order would keep together.
	if bits, takeTurns := first.lanesIn(orders[0]); len(orders) > 1 && bits > 1 && !takeTurns {
		bySymbols := newLayout(sides, [2]Order{orders[1], orders[1]})
		bySymbols.symbolBits = bits
		layouts = append(layouts, bySymbols)
	}
	return append(layouts, newLayout(sides, [2]Order{orders[0], orders[0]})), nil
}

// orders lists those in which an array may be meant, with that of its own language first.
func (a array) orders(declared Order) []Order {
	switch axes, _ := a.longAxes(); {
	case declared != "":
		return []Order{declared}
	case len(axes) <= 1:
		return []Order{ByRows}
	case a.matlab:
		return []Order{ByColumns, ByRows}
	}
	return []Order{ByRows, ByColumns}
}

// lanesIn takes a short axis for lanes, if it is the fastest to change in an order, or else the slowest.
func (a array) lanesIn(order Order) (lanes int, takeTurns bool) {
	axes := a.axesIn(order)
	if len(axes) < 2 {
		return 1, false
	}
	if fastest := a.shape[axes[len(axes)-1]]; fastest <= MaxSymbolBits {
		return int(fastest), true
	}
	if slowest := a.shape[axes[0]]; slowest <= MaxSymbolBits {
		return int(slowest), false
	}
	return 1, false
}

func newLayout(sides [2][]array, orders [2]Order) (l layout) {
	var origins []string
	for side, parts := range sides {
		l.halves[side] = newHalf(parts[0].name, len(parts), parts[0].isComplex(), product(parts[0].shape))
		if lanes, takeTurns := parts[0].lanesIn(orders[side]); lanes > 1 {
			l.halves[side].lanes, l.halves[side].lanesTakeTurns = lanes, takeTurns
		}
		var names []string
		for _, part := range parts {
			names = append(names, part.String())
		}
		origin := strings.Join(names, " with ")
		if axes, _ := parts[0].longAxes(); len(axes) > 1 {
			origin += " " + orders[side].meaning()
		}
		origins = append(origins, origin)
	}
	l.origin = strings.Join(origins, " and ")
	l.open = func() (feeds []feed, err error) {
		for s, parts := range sides {
			for i, part := range parts {
				inTurn := func(element int64) (side, int64) { return side(s), element*int64(len(parts)) + int64(i) }
				more, err := part.feeds(part.axesIn(orders[s]), inTurn)
				if err != nil {
					return nil, err
				}
				feeds = append(feeds, more...)
			}
		}
		return feeds, nil
	}
	return l
}

// feeds reads an array as it is stored. Its elements are numbered by going through the axes in some order, and route gives the place for each.
func (a array) feeds(order []int, route func(element int64) (side, int64)) ([]feed, error) {
	stored, strides := a.storedOrder(), a.strides(order)
	routePart := func(n, imaginary int64) (side, int64) {
		side, place := route(a.offsetOf(n, stored, strides))
		if a.isComplex() {
			place = 2*place + imaginary
		}
		return side, place
	}
	realParts := func(n int64) (side, int64) { return routePart(n, 0) }
	imaginaryParts := func(n int64) (side, int64) { return routePart(n, 1) }
	s, err := a.newSource()
	switch {
	case err != nil:
		return nil, err
	case a.interleaved:
		return []feed{{s, func(n int64) (side, int64) { return routePart(n/2, n%2) }}}, nil
	case a.imaginary == nil:
		return []feed{{s, realParts}}, nil
	}
	imaginary, err := a.imaginary()
	if err != nil {
		return nil, err
	}
	second, err := imaginary.newSource()
	return []feed{{s, realParts}, {second, imaginaryParts}}, err
}

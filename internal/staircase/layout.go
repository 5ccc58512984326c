// Package staircase holds the geometry and the encoder of the staircase code and its relatives: one file to a Layout.
//
// Block i completes group i, a set of words that share no bit. A word's first positions are old: they lie in earlier
// blocks. The rest of word r is row r of block i, information first and then parity. A layout says which earlier word
// crosses each old position. Blocks count from 1; those before are known zeros, and are not sent.
//
// A product code is the exception. Each block stands alone, and has two groups: its rows and its columns.
package staircase

import (
	"fmt"
	"slices"

	"scc-sim/internal/bch"
)

// Layouts lists every layout.
var Layouts = []*Layout{
	Staircase,
	Zipper,
	OFEC,
	G709,
	Product,
}

// Layout says how component words are woven together. Name, Shape and Earlier are all that a layout needs.
type Layout struct {
	Name string
	// Shape returns the geometry, for parameters that have passed Check.
	Shape func(p Params) Shape
	// Earlier returns the word that crosses an old position of a word. A known zero has the zero Place.
	Earlier func(s Shape, word, position int) Place

	// Check reports parameters that the layout cannot take, with the remedy.
	Check func(p Params) error
	// DefaultTile is set if the layout has a tile.
	DefaultTile func(p Params) int
	// Component is the only component code that a standard takes.
	Component bch.Params
	// Checks gives the component code, if that is not the usual BCH code.
	Checks func() []bch.Check
	// SentAt is a bit's place in the block as it is sent, if that is not row by row.
	SentAt func(row, column int) int
	// InfoAt is an information bit's place in the block's input, if that is not row by row.
	InfoAt func(row, column int) int
	// StartGroups counts the first groups of a chain whose old positions are all known zeros, whatever Earlier says.
	StartGroups int
	// Stalls lists the smallest stall patterns, from which the error floor is predicted.
	Stalls func(p Params) []Stall
}

// Place is a position of a word in a group, so many groups back.
type Place struct{ Back, Word, Position int }

// Stall is a kind of pattern that leaves t+1 errors in every word that it touches.
type Stall struct {
	Bits     int
	PerBlock float64
}

// Lookup returns the layout with that name, or nil.
func Lookup(name string) *Layout {
	if i := slices.IndexFunc(Layouts, func(l *Layout) bool { return l.Name == name }); i >= 0 {
		return Layouts[i]
	}
	return nil
}

// Names lists the layouts' names.
func Names() []string {
	names := make([]string, len(Layouts))
	for i, layout := range Layouts {
		names[i] = layout.Name
	}
	return names
}

// Params name a code: a component, and a layout with its tile, if it has one.
type Params struct {
	bch.Params
	Layout *Layout
	Tile   int
}

// Of returns the parameters of the plain staircase on a component code.
func Of(component bch.Params) Params { return Params{Params: component, Layout: Staircase} }

// Shape returns the geometry of a resolved code.
func (p Params) Shape() Shape { return p.Layout.Shape(p) }

// Resolve checks that the code exists, and fills in its polynomial and its tile.
func (p Params) Resolve() (Params, error) {
	layout, only := p.Layout, p.Layout.Component
	isStandard := only.N != 0
	isItsCode := p.Params == only || p.Params == (bch.Params{N: only.N, K: only.K, T: only.T})
	if isStandard && !isItsCode {
		return p, fmt.Errorf("the layout %s is defined on the code %v with polynomial 0x%X alone; "+
			"drop --code and --primitive, or choose another --layout",
			layout.Name, only, only.Primitive)
	}
	if layout.DefaultTile == nil {
		p.Tile = 0
	} else if p.Tile == 0 {
		p.Tile = layout.DefaultTile(p)
	}
	var err error
	if layout.Check != nil {
		err = layout.Check(p)
	}
	if err == nil {
		p.Params, err = p.Params.ResolveAbove(p.Shape().Old)
	}
	if err == nil && p.Shape().InfoColumns < 1 {
		err = fmt.Errorf("k = %d leaves no information bits; k must be above n/2, so raise n or lower t", p.K)
	}
	return p, err
}

package results

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"scc-sim/internal/files/tablein"
)

// rowParser reads the cells of a row. It keeps the first error, and gives harmless values after it.
type rowParser struct {
	tablein.Record
	version uint64 // of the format
	err     error
}

func (p *rowParser) fail(name string, cause error) {
	if p.err == nil {
		p.err = p.Fault(name, cause)
	}
}

// check is fail, unless the cause is nil.
func (p *rowParser) check(name string, cause error) {
	if cause != nil {
		p.fail(name, cause)
	}
}

// checkRow is check for a fault that lies in no single cell.
func (p *rowParser) checkRow(cause error) {
	if cause != nil && p.err == nil {
		p.err = fmt.Errorf("%s: %w", p.Place, cause)
	}
}

func (p *rowParser) has(name string) bool {
	if p.err == nil && p.Find(name) == "" {
		p.err = fmt.Errorf("%s: the column %s is missing; use the file as scc-sim wrote it", p.Place, name)
	}
	return p.err == nil
}

func (p *rowParser) text(name string) string {
	p.has(name)
	return strings.ToLower(p.Text(name))
}

func (p *rowParser) oneOf(name string, choices ...string) string {
	text := p.text(name)
	if !slices.Contains(choices, text) {
		p.fail(name, fmt.Errorf("this should be one of %s; "+
			"restore the cell, upgrade scc-sim, or use the build that wrote it",
			strings.Join(choices, ", ")))
	}
	return text
}

func (p *rowParser) flag(name string) bool {
	if text := p.text(name); strings.HasPrefix(text, "0") || strings.HasPrefix(text, "1") {
		return p.count(name, 0, 1) == 1
	}
	return slices.Contains([]string{"true", "yes"}, p.oneOf(name, "0", "1", "true", "false", "yes", "no"))
}

func (p *rowParser) float(name string, low, high float64) float64 {
	return p.number(p.Float, name, low, high)
}

// largestLimit bounds the numbers of a stopping rule, as 64 bits hold a count.
const largestLimit = 1.8e19

// limit reads a count that a spreadsheet may round without harm.
func (p *rowParser) limit(name string, low float64) uint64 {
	return uint64(p.number(p.RoughCount, name, low, largestLimit))
}

func (p *rowParser) number(read func(name string) (float64, error), name string, low, high float64) (x float64) {
	if p.has(name) {
		x, p.err = read(name)
	}
	if x < low || x > high {
		p.fail(name, fmt.Errorf("this should be from %g to %g; restore the cell", low, high))
	}
	return x
}

func (p *rowParser) bigCount(name string) *big.Int {
	var n *big.Int
	if p.has(name) {
		n, p.err = p.Count(name)
	}
	return cmp.Or(n, new(big.Int))
}

func (p *rowParser) count(name string, low, high uint64) uint64 {
	n := p.bigCount(name)
	if !n.IsUint64() || n.Uint64() < low || n.Uint64() > high {
		p.fail(name, fmt.Errorf("this should be from %d to %d; restore the cell", low, high))
		return low
	}
	return n.Uint64()
}

func (p *rowParser) int(name string, low, high uint64) int { return int(p.count(name, low, high)) }

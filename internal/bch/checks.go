package bch

// Check is a position's column in a parity-check matrix: (x, x^3, ..., x^(2t-1)) for its
// locator x, and a one in the first or the second of two more checks.
type Check struct {
	// Locator is a field element other than zero, bit i being its coefficient of alpha^i.
	Locator uint32
	Second  bool
}

// NewFromChecks builds a code that a standard gives by its checks, one for each position. The parameters are
// those of a code with two extension bits and t up to 3. Its last n - k columns must be independent.
func NewFromChecks(p Params, checks []Check) (*Code, error) {
	c, err := New(p)
	if err != nil {
		return nil, err
	}
	c.inner = c.N
	c.checkShift = extensionShift
	c.pairs = nil
	for position, check := range checks {
		extension := uint64(1)
		if check.Second {
			extension = 2
		}
		c.columns[position] = c.powerSums(check.Locator, sumBits)
		c.columns[position].Low |= extension << extensionShift
	}
	c.algebra = newAlgebra(c)
	return c, nil
}

package datafile

import (
	"fmt"
	"slices"
)

// Blocks reads a file a block at a time.
type Blocks struct {
	*Reader
	size int
}

// Fit checks the file's shape against blocks of rows x columns values, and returns a reader of those.
func (r *Reader) Fit(rows, columns int) (blocks Blocks, err error) {
	if r.fit != nil {
		err = r.fit(&r.found, rows, columns)
	}
	return Blocks{r, rows * columns}, r.withName(err)
}

// withName makes the file the subject of a fault, if there is one.
func (r *Reader) withName(fault error) error {
	if fault == nil {
		return nil
	}
	return fmt.Errorf("%s %w", r.Name, fault)
}

// Next fills the start of values with a block, and reports whether there was one.
func (b Blocks) Next(values []float32) (bool, error) {
	n, err := b.Read(values[:b.size])
	_, packed := b.source.(*packedSource)
	_, isText := b.source.(*textSource)
	isPadding := packed && n < 8 && b.count > int64(n) && !slices.Contains(values[:n], 1)
	switch {
	case err != nil, n == b.size:
		return err == nil, err
	case b.count == 0:
		return false, fmt.Errorf("%s has no values; give at least one block of %d", b.Name, b.size)
	case n == 0 && b.checkEnd != nil:
		return false, b.withName(b.checkEnd(b.count))
	case n == 0, isPadding:
		return false, nil
	}
	err = fmt.Errorf("%s ends in a partial block: block %d has %d of its %d %s; "+
		"check --code and --layout, or add the missing %d",
		b.Name, b.count/int64(b.size)+1, n, b.size, b.Content.Noun(), b.size-n)
	if b.warning != "" {
		err = fmt.Errorf("%w. Also, it %s", err, b.warning)
	} else if isText && n == 1 && len(b.sample) > 0 && b.sample[0] == 0 {
		err = fmt.Errorf("%w. If the first 0 is a column's name from pandas, save with header=False", err)
	}
	return false, err
}

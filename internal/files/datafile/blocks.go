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
func (r *Reader) Fit(rows, columns int) (Blocks, error) {
	if r.fit != nil {
		if err := r.fit(&r.found, rows, columns); err != nil {
			return Blocks{}, fmt.Errorf("%s %w", r.Name, err)
		}
	}
	return Blocks{r, rows * columns}, nil
}

// Next fills the start of values with a block, and reports whether there was one.
func (b Blocks) Next(values []float32) (bool, error) {
	n, err := b.Read(values[:b.size])
	_, packed := b.source.(*packedSource)
	switch padding := packed && n < 8 && !slices.Contains(values[:n], 1); {
	case err != nil:
		return false, err
	case n == b.size:
		return true, nil
	case b.count == 0:
		return false, fmt.Errorf("%s has no values; give at least one block of %d", b.Name, b.size)
	case n == 0 && b.checkEnd != nil:
		if err := b.checkEnd(b.count); err != nil {
			return false, fmt.Errorf("%s %w", b.Name, err)
		}
		return false, nil
	case n == 0 || padding && b.count > int64(n):
		return false, nil
	}
	err = fmt.Errorf("%s ends in a partial block: block %d has %d of its %d %s; check --code and --layout, or add the missing %d",
		b.Name, b.count/int64(b.size)+1, n, b.size, b.Content.Noun(), b.size-n)
	if b.warning != "" {
		err = fmt.Errorf("%w. Also, it %s", err, b.warning)
	} else if _, text := b.source.(*textSource); text && n == 1 && len(b.sample) > 0 && b.sample[0] == 0 {
		err = fmt.Errorf("%w. If the first 0 is a column's name from pandas, save with header=False", err)
	}
	return false, err
}

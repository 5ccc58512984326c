//go:build !amd64

package decoder

func (j *drawJob) run(words []Word) (tried, long int) { return j.runPortable(words) }

func (j *siftJob) run(words []Word) (accepted int) { return j.runPortable(words) }

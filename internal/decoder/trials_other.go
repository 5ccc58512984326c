//go:build !amd64

package decoder

func (j *trialJob) draw(words []Word) []Word { return j.drawPortable(words) }

func (j *trialJob) screen(words []Word) []Word { return j.screenPortable(words) }

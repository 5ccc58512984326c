package sim

import "strings"

// Status says why a point ended.
type Status string

// The statuses.
const (
	Precise     Status = "precision"
	BitLimit    Status = "max-bits"
	TimeLimit   Status = "max-time"
	BlocksDone  Status = "blocks"
	ShardDone   Status = "shard"
	Running     Status = "running"
	Interrupted Status = "interrupted"
	// Partial and Merged come from merging: with planned chains missing, and with different seeds.
	Partial Status = "partial"
	Merged  Status = "merged"
)

// The statuses that estimates show, so that none can pass for a count.
const (
	SoundEstimate   Status = "estimate"
	UnsoundEstimate Status = "unsound"
)

// OfEstimate returns the status as an estimate shows it.
// If the work is incomplete, the reason follows, as in "estimate-shard".
func (s Status) OfEstimate(sound bool) Status {
	shown := UnsoundEstimate
	if sound {
		shown = SoundEstimate
	}
	if s == Precise || s == BitLimit || s == BlocksDone || s == Merged {
		return shown
	}
	return shown + "-" + s
}

// Reason undoes OfEstimate. All ways in which the work can be complete come back as one.
func (s Status) Reason() Status {
	if _, reason, found := strings.Cut(string(s), "-"); found {
		return Status(reason)
	}
	return BlocksDone
}

// ShownStatus is the status that people and files get.
func (r *Result) ShownStatus() Status {
	if r.Estimated() {
		return r.Status.OfEstimate(r.Sound())
	}
	return r.Status
}

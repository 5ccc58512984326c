package ladder

// Route says which errors a ladder makes more frequent.
// All routes lead to the same BER, but each is best at one kind of failure.
type Route int

// The routes.
const (
	// AllErrors makes every error κ times as frequent.
	// It suits the waterfall, where a stretch of heavy noise starts a burst.
	AllErrors Route = iota
	// StrongErrors does that to the errors with a high |LLR|, and far less to the others. It suits
	// the flares and floors of soft decoders, which a few such errors mislead.
	StrongErrors
	// Routes is their number.
	Routes
)

// style is how a population goes down a route.
type style struct {
	name string
	// workAlone and workBeside are a Ladder's work without and with the other route.
	// That makes each walker dear, so fewer and better walkers then cost less.
	workAlone, workBeside float64
	// bottomRungs is its work at the bottom, in rungs.
	// Where bursts differ much in size, it takes many to find their mean.
	bottomRungs int
	// acceptance is the share of its moves that it aims to keep.
	acceptance float64
	// hotBefore and hotAfter are how many spans get more errors, before the onset and from it on.
	// The layout's reach comes on top of the second.
	hotBefore, hotAfter int
	// silent says that the end of the chain has no errors on the way down.
	silent bool
	// favoursBursts gives a failure the weight sqrt(errors) instead of 1, so that the rare large ones are met too.
	favoursBursts bool
}

var styles = [Routes]style{
	AllErrors: {
		name:        "all",
		workAlone:   36,
		workBeside:  60,
		bottomRungs: 2,
		// Heavy noise fails chaotically, so a move several times as large is still kept half as often.
		acceptance:    0.17,
		hotBefore:     1,
		hotAfter:      4,
		favoursBursts: true,
	},
	StrongErrors: {
		name:        "strong",
		workBeside:  120,
		bottomRungs: 1,
		// These failures hang on a few particular errors.
		// They change slowly, and most when a move touches about one of those.
		acceptance: 0.27,
		hotAfter:   3,
		silent:     true,
	},
}

func (r Route) String() string { return styles[r].name }

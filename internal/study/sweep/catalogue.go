package sweep

import (
	"fmt"
	"slices"
	"strings"

	"scc-sim/internal/decoder"
	"scc-sim/internal/files/datafile"
	"scc-sim/internal/files/tableout"
	"scc-sim/internal/sim"
	"scc-sim/internal/staircase"
)

// Options lists every option, in the order of the help. To add one, give it an entry in the list of its subject below,
// and read it with a reader. An option of a decoder or a stage needs neither: it is declared beside its owner.
var Options = slices.Concat(
	decoderChoice,
	qualityOptions,
	traceOptions,
	dataFileOptions,
	codeOptions,
	modulationOptions,
	stageOptions(),
	decoderOptions(),
	methodOptions,
	budgetOptions,
	outputOptions,
)

// These choose the decoders.
var decoderChoice = []Option{
	{
		Name:    "decoder",
		Group:   OfDecoder,
		Arity:   Many,
		Default: "isabm",
		Help:    "`list`: decoders to use: " + strings.Join(decoder.Titles(), ", "),
	},
	{
		Name:  commandOption,
		Group: OfProgram,
		Arity: Many,
		Help: "`command`: the program of --decoder external, with its arguments; " +
			"it is split as a shell would, but no shell runs it; repeat it for more curves",
	},
}

// These place the points of a curve.
var qualityOptions = []Option{
	{
		Name:  "snr",
		Group: OfQuality,
		Arity: Many,
		Help: "`list`: SNRs in dB, as values and start:step:stop ranges with commas between; " +
			"the SNR is the symbol energy over the variance of real noise",
	},
	{
		Name:  "ebn0",
		Group: OfQuality,
		Arity: Many,
		Help:  "`list`: Eb/N0 in dB, instead of --snr",
	},
	{
		Name:  "esn0",
		Group: OfQuality,
		Arity: Many,
		Help:  "`list`: Es/N0 in dB, instead of --snr; it equals the SNR on QAM, and is 3.01 dB less on PAM",
	},
	{
		Name:  "pre-ber",
		Group: OfQuality,
		Arity: Many,
		Help: "`list`: pre-FEC BERs, instead of --snr; " +
			"each stands for the SNR at which the channel has that error rate",
	},
	{
		Name:  "crossover",
		Group: OfQuality,
		Arity: Many,
		Help:  "`list`: error probabilities of a binary symmetric channel, instead of --snr",
	},
}

// These make a record of a real link the channel.
var traceOptions = []Option{
	{
		Name:  "trace",
		Group: OfTrace,
		Help: "`file`: use a record of a real link as the channel, instead of --snr; " +
			"it holds the sent bits or symbols, and the received LLRs, hard decisions or symbols",
	},
	{
		Name:    "received",
		Group:   OfTrace,
		Default: string(datafile.Detect),
		Help: "`kind`: what the trace's received values are: llrs, or symbols, from which LLRs are computed; " +
			"auto goes by their names and values",
	},
	{
		Name:  "shuffle-trace",
		Group: OfTrace,
		Arity: Switch,
		Help:  "draw the trace's samples at random, which breaks up bursts",
	},
}

// These say how to read a file of bits or LLRs.
var dataFileOptions = []Option{
	{
		Name:    "llr-sign",
		Group:   OfDataFile,
		Default: "one",
		Help: "`bit`: what a positive LLR in a file stands for, one or zero; " +
			"this also applies to bits that are written as -1 and +1",
	},
	{
		Name:  "raw-type",
		Group: OfDataFile,
		Help: "`type`: what a binary file with no header holds: packed (the default for .bin), packed-lsb, " +
			"int8 to int64, uint8 to uint64 or float16 to float64; add -be for big-endian",
	},
	{
		Name:  "pick",
		Group: OfDataFile,
		Help: "`name`: the array or column to read, by name or by number from 1, or all; " +
			"a trace needs two, as in tx,llr, and + joins parts, as in tx,rx_i+rx_q",
	},
	{
		Name:  "array-order",
		Group: OfDataFile,
		Help: "`order`: how to go through an array whose shape leaves that open: rows, " +
			"or columns as MATLAB's x(:) does",
	},
	{
		Name:  "hex-bits",
		Group: OfDataFile,
		Help:  "`count`: bits in each word of a hex file whose first line does not say",
	},
	{
		Name:  "in-format",
		Group: OfDataFile,
		Help: "`format`: the file's format, if neither its ending nor its content says: bin, txt, csv, npy, hex, " +
			"npz or mat",
	},
}

// These choose the code.
var codeOptions = []Option{
	{
		Name:    "code",
		Group:   OfCode,
		Arity:   Many,
		Default: "256,239,2",
		Help: "`n,k,t`: the BCH component code: its length, its information bits, " +
			"and the errors that it corrects; repeat the option for more codes",
	},
	{
		Name:    "layout",
		Group:   OfCode,
		Arity:   Many,
		Default: staircase.Staircase.Name,
		Help: "`list`: how the component words cross: " + strings.Join(staircase.Names(), ", ") +
			"; ofec and g709 bring their own code",
	},
	{
		Name:  "tile",
		Group: OfCode,
		Arity: Many,
		Help:  "`list`: tile sizes of the zipper, which must divide n/2 (default the largest up to n/8)",
	},
	{
		Name:  "primitive",
		Group: OfCode,
		Help: "`polynomial`: the field's primitive polynomial, " +
			"such as 0x171 (default MATLAB's for the smallest field that fits)",
	},
}

// These choose the constellation.
var modulationOptions = []Option{
	{
		Name:    "pam",
		Group:   OfModulation,
		Arity:   Many,
		Default: "2",
		Help:    "`list`: PAM orders: 2, 4, 8, 16, 32, 64",
	},
	{
		Name:  "qam",
		Group: OfModulation,
		Arity: Many,
		Help: "`list`: square QAM orders, instead of --pam: 4, 16, 64, 256, 1024, 4096; " +
			"16-QAM is two symbols of 4-PAM",
	},
}

// These say how a point is simulated.
var methodOptions = []Option{
	{
		Name:    "sampling",
		Group:   OfMethod,
		Default: string(sim.Full),
		Help: "`method`: full encodes, modulates and adds noise; " +
			"direct draws only the errors and reliabilities, which gives the same BER faster; " +
			"rare estimates BERs that are too low to count",
	},
	{
		Name:    "effort",
		Group:   OfMethod,
		Default: "1",
		Help:    "`multiple`: the work of an estimate, against the usual; twice the effort halves its variance",
	},
	{
		Name:    "warmup-blocks",
		Group:   OfMethod,
		Default: fmt.Sprint(sim.DefaultChain.WarmUp),
		Help: "`count`: blocks that are not counted at the start of each chain; " +
			"on other layouts than the staircase, the default is scaled to as many bits",
	},
	{
		Name:    "chain-blocks",
		Group:   OfMethod,
		Default: fmt.Sprint(sim.DefaultChain.Counted),
		Help: "`count`: blocks that are counted in each chain, which is one independent run of the decoder; " +
			"the default is scaled likewise",
	},
	{
		Name:    "seed",
		Group:   OfSeed,
		Default: "1",
		Help:    "`number`: seed of all random numbers",
	},
	{
		Name:  "workers",
		Group: OfWorkers,
		Help:  "`count`: how many cores to use (default all that are usable)",
	},
}

// These say when a point or a curve ends.
var budgetOptions = []Option{
	{
		Name:    "precision",
		Group:   OfStopping,
		Default: "0.2",
		Help:    "end a point when its 95 % interval is within this `share` of the BER",
	},
	{
		Name:  "min-errors",
		Group: OfStopping,
		Help:  "`count`: do not end a point for its precision before it has this many wrong blocks",
	},
	{
		Name:    "max-bits",
		Group:   OfLimits,
		Default: "1e10",
		Help:    "`count`: end a point after this many information bits, rounded up to whole chains",
	},
	{
		Name:  "max-time",
		Group: OfLimits,
		Help:  "end a point after this `time`, such as 90s, 10m or 2d",
	},
	{
		Name:  "blocks",
		Group: OfStopping,
		Help: "`count`: simulate this many blocks at every point, rounded up to whole chains, " +
			"instead of the four rules above",
	},
	{
		Name:  "target-ber",
		Group: OfStopping,
		Help:  "end a curve once it is below this `BER`",
	},
	{
		Name:  "shard",
		Group: OfStopping,
		Help:  "`i/n`: run part i, from 0, of n equal parts of a --blocks budget; merge adds the parts up",
	},
}

// These say where the results go.
var outputOptions = []Option{
	{
		Name:    "format",
		Group:   OfFormat,
		Default: "table",
		Help:    "`format`: how to print the results: " + strings.Join(tableout.Formats, ", "),
	},
	{
		Name:  "out",
		Group: OfFiles,
		Help:  "`file`: save the results as CSV while the run goes on; the same command resumes from there",
	},
	{
		Name:  "plot",
		Group: OfFiles,
		Help: "`file`: draw the curves as .png, .svg, .pdf, or .tex for pgfplots; " +
			"--plot none turns off a config's picture",
	},
	{
		Name:  "label",
		Group: OfLabel,
		Arity: Many,
		Help: "`text`: a curve's name in legends, which the results keep; " +
			"give it once for all curves, or once for each",
	},
}

package codec

import (
	"slices"
	"testing"

	"scc-sim/internal/bch"
	"scc-sim/internal/channel"
	"scc-sim/internal/decoder"
	"scc-sim/internal/files/datafile"
	"scc-sim/internal/sim"
	"scc-sim/internal/staircase"
)

// tape is blocks of values in memory, to write and then to read.
type tape struct{ blocks [][]float32 }

func (t *tape) Write(values []float32) error {
	t.blocks = append(t.blocks, slices.Clone(values))
	return nil
}

func (t *tape) Next(values []float32) (bool, error) {
	if len(t.blocks) == 0 {
		return false, nil
	}
	copy(values, t.blocks[0])
	t.blocks = t.blocks[1:]
	return true, nil
}

func sameBlocks(a, b [][]float32) bool { return len(a) > 0 && slices.EqualFunc(a, b, slices.Equal) }

// system is a small code of each layout, with enough blocks to fill its window, and the SNRs in dB
// at which every decoder succeeds and at which none does.
type system struct {
	params        staircase.Params
	blocks        int
	quiet, stormy float64
}

func systems() []system {
	small := bch.Params{N: 64, K: 51, T: 2}
	return []system{
		{staircase.Of(small), 30, 7.5, 2},
		{staircase.Params{Params: small, Layout: staircase.Zipper, Tile: 8}, 80, 7.5, 2},
		{staircase.Params{Params: bch.Params{N: 61, K: 49, T: 2}, Layout: staircase.Product}, 4, 7.5, 2},
		{staircase.Params{Params: staircase.OFEC.Component, Layout: staircase.OFEC}, 76, 8.5, 5},
		{staircase.Params{Params: staircase.G709.Component, Layout: staircase.G709}, 3, 9.2, 7},
	}
}

// forEachDecoder runs a test for every layout and every decoder that can decode a file.
// The standards' large codes are slow, and take turns.
func forEachDecoder(t *testing.T, test func(t *testing.T, s system, code *staircase.Code, config decoder.Config)) {
	for _, s := range systems() {
		code, err := staircase.New(s.params)
		if err != nil {
			t.Fatal(err)
		}
		for _, kind := range decoder.Kinds {
			config := kind.On(code.Schedule)
			if config.Needs().KnowsErrors || testing.Short() && s.params.N > 64 && kind != decoder.ISABM {
				continue
			}
			t.Run(s.params.Layout.Name+"/"+kind.Name, func(t *testing.T) { test(t, s, code, config) })
		}
	}
}

func record(
	t *testing.T, s system, code *staircase.Code, config decoder.Config, snr float64,
) (map[string]*tape, Outcome) {
	golden := Golden{
		Point: sim.Point{Decoder: config, Channel: channel.Model{Kind: channel.AWGN, PAM: 2, SNR: snr}},
		Seed:  7, Blocks: s.blocks, LLR: datafile.Word{Content: datafile.LLRs, Bits: 8, FractionBits: 3},
	}
	tapes, sinks := map[string]*tape{}, map[string][]Sink{}
	for _, vector := range golden.Vectors(code) {
		tapes[vector.Name] = new(tape)
		sinks[vector.Name] = []Sink{tapes[vector.Name]}
	}
	outcome, err := golden.Run(t.Context(), code, sinks)
	if err != nil {
		t.Fatal(err)
	}
	return tapes, outcome
}

func decode(
	t *testing.T, code *staircase.Code, config decoder.Config, content datafile.Content, in tape,
) (tape, Report) {
	var out tape
	report, err := Decoding{Code: code, Config: config, Content: content, Seed: 7}.Run(t.Context(), &in, &out)
	if err != nil {
		t.Fatal(err)
	}
	return out, report
}

func TestNoisyRoundTrip(t *testing.T) {
	forEachDecoder(t, func(t *testing.T, s system, code *staircase.Code, config decoder.Config) {
		tapes, outcome := record(t, s, code, config, s.quiet)
		var sent tape
		err := Copy(t.Context(), &sent, NewEncoded(code, &tape{tapes[infoVector].blocks}), SentFrame(code))
		if err != nil || !sameBlocks(sent.blocks, tapes[sentVector].blocks) {
			t.Fatal("the information does not encode to the sent bits", err)
		}
		// The last blocks lack the words that cross them, and those before lean on them.
		// Some of oFEC's first bits lie in one word only.
		from, to := code.Layout.StartGroups, s.blocks-min(2*code.Reach, s.blocks-1)
		decoded, info := tapes[decodedVector].blocks[from:to], tapes[infoVector].blocks[from:to]
		if outcome.ChannelErrors < 50 || !sameBlocks(decoded, info) {
			t.Errorf("errors remain: %+v", outcome)
		}
	})
}

// Where decoding fails, any difference in what the decoder is told shows in its output.
func TestGoldenVectorsDecodeAgainBitForBit(t *testing.T) {
	forEachDecoder(t, func(t *testing.T, s system, code *staircase.Code, config decoder.Config) {
		configs := []decoder.Config{config}
		if config.Value(decoder.QuantBits) != nil && (s.params.N <= 64 || !testing.Short()) {
			configs = append(configs, config.With(decoder.QuantBits, 3))
		}
		if config.Value(decoder.QuantBits) != nil && s.params.N <= 64 && !testing.Short() {
			configs = append(configs, config.With(decoder.QuantBits, 1), config.With(decoder.QuantBits, 16))
		}
		s.blocks = min(s.blocks, 3*code.Reach+1)
		for _, config := range configs {
			tapes, outcome := record(t, s, code, config, s.stormy)
			if outcome.RemainingErrors == 0 {
				t.Fatal("the channel is too good for this test")
			}
			inputs := map[string]datafile.Content{llrVector: datafile.LLRs, marksVector: datafile.Marks}
			if config.Value(decoder.QuantBits) == nil {
				inputs[receivedVector] = datafile.Bits
			}
			for name, content := range inputs {
				if tapes[name] == nil {
					continue
				}
				out, _ := decode(t, code, config, content, *tapes[name])
				if !sameBlocks(out.blocks, tapes[decodedVector].blocks) {
					t.Errorf("%v decodes its %s differently", config, name)
				}
			}
		}
	})
}

func TestAnInvertedInputIsNoticedWhereItCanBe(t *testing.T) {
	extended := system{staircase.Params{Params: bch.Params{N: 64, K: 51, T: 2}, Layout: staircase.Product}, 1, 7.5, 0}
	for _, s := range append(systems(), extended) {
		code, err := staircase.New(s.params)
		if err != nil {
			t.Fatal(err)
		}
		s.blocks = tellingBlocks(code)
		config := decoder.Standard.On(code.Schedule)
		tapes, _ := record(t, s, code, config, s.quiet+1)
		_, upright := decode(t, code, config, datafile.Bits, *tapes[receivedVector])
		for _, block := range tapes[receivedVector].blocks {
			for i := range block {
				block[i] = 1 - block[i]
			}
		}
		_, inverted := decode(t, code, config, datafile.Bits, *tapes[receivedVector])
		want := [2]Polarity{Plausible, Inverted}
		if s.params == extended.params {
			want = [2]Polarity{Unknowable, Unknowable}
		}
		if got := [2]Polarity{upright.Polarity, inverted.Polarity}; got != want {
			t.Errorf("%s on %v: polarities %v, want %v", s.params.Layout.Name, s.params, got, want)
		}
	}
}

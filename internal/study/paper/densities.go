package paper

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"scc-sim/internal/channel"
	"scc-sim/internal/decoder"
	"scc-sim/internal/files/figure"
	"scc-sim/internal/files/tableout"
	"scc-sim/internal/kernel/rng"
	"scc-sim/internal/quant"
	"scc-sim/internal/study/sweep"
)

// sample is what came through the channel under one way of marking.
type sample struct {
	bits, hubs, hrbs float64
	histogram        [bins]float64
}

// bins is the size of the histogram.
const bins = 40

func sampleChannel(marking quant.Config, seed uint64, binWidth float64) (s sample) {
	const blockBits, blocks = 1 << 14, 1024
	marking.Detail = quant.Reliabilities
	random := rng.New(rng.Key(seed))
	line := channel.Model{Kind: channel.AWGN, PAM: 2, SNR: exampleSNR}
	link := channel.New(line, channel.Uncoded(blockBits), marking).NewLink(random, nil)
	block := quant.NewBlock(blockBits, marking.Detail)
	for range blocks {
		link.Receive(block)
		s.bits += blockBits
		s.hubs += float64(block.HUB.Weight(blockBits))
		s.hrbs += float64(block.HRB.Weight(blockBits))
		for _, reliability := range block.Reliability {
			if bin := int(float64(reliability) / binWidth); bin < bins {
				s.histogram[bin]++
			}
		}
	}
	return s
}

// hubClaims are the shares of HUBs in figure 9's panels, in percent.
var hubClaims = []struct {
	quantBits    int
	title        string
	paper, model float64
}{
	{0, "no quantiser", 2.54, 2.54},
	{2, "2-bit reliabilities", 3.52, 3.51},
	{1, "1-bit reliabilities", 16.87, 16.87},
}

// densities is figure 9. It takes well under a second, and so has nothing to resume.
func (w *workspace) densities(context.Context) error {
	plan, err := sweep.Build(w.Flags, sweep.Config{}, sweep.All)
	if err != nil {
		return err
	}
	config := plan.Curves[0].Base.Decoder
	rho := math.Pow(10, exampleSNR/10)
	scale := config.Number(decoder.LLRScale)
	// scale x LLR is normal, with mean 2 rho scale and deviation 2 sqrt(rho) scale, for a sent 1.
	signed := distuv.Normal{Mu: 2 * rho * scale, Sigma: 2 * math.Sqrt(rho) * scale}
	end := 25 * scale // of the axis

	picture := figure.Densities{Size: w.Size}
	for i := range 10*bins + 1 {
		x := end * float64(i) / (10 * bins)
		picture.X = append(picture.X, x)
		picture.All = append(picture.All, signed.Prob(x)+signed.Prob(-x))
		picture.Wrong = append(picture.Wrong, signed.Prob(-x))
	}
	var table tableout.Table
	for _, c := range hubClaims {
		marking := config.With(decoder.QuantBits, float64(c.quantBits)).Marking()
		s := sampleChannel(marking, plan.Curves[0].Seed, end/bins)
		for bin := 0; bin < bins && c.quantBits == 0; bin++ {
			x := end * (float64(bin) + 0.5) / bins
			density := s.histogram[bin] / s.bits / (end / bins)
			picture.Measured = append(picture.Measured, figure.At(x, density))
			table.Add(
				tableout.Digits(x, 6).Named("reliability"), tableout.Digits(density, 6).Named("simulated_density"),
				tableout.Digits(signed.Prob(x)+signed.Prob(-x), 6).Named("density"),
				tableout.Digits(signed.Prob(-x), 6).Named("density_of_errors"),
			)
		}
		hub, hrb := marking.Limits()
		share := 100 * s.hubs / s.bits
		margin := 1.96 * math.Sqrt(share*(100-share)/s.bits) // of a binomial share, at 95 %
		picture.Panels = append(picture.Panels, figure.Panel{
			Title:    fmt.Sprintf("2-PAM at %g dB, %s", exampleSNR, c.title),
			HUBBelow: hub * scale,
			HRBFrom:  hrb * scale,
			HUBLabel: fmt.Sprintf("HUBs, below %.3g: %.2f %%", hub*scale, share),
			HRBLabel: fmt.Sprintf("HRBs, from %.3g: %.2f %%", hrb*scale, 100*s.hrbs/s.bits),
		})
		const slack = 0.03 // percentage points: the paper's last digit, and another two deviations of ours
		w.findings = append(w.findings, Finding{
			Figure:   w.name,
			Claim:    fmt.Sprintf("HUBs with %s (%%)", c.title),
			Paper:    tableout.Exact(c.paper),
			Model:    tableout.Exact(c.model),
			Measured: tableout.Decimals(share, 3),
			Low:      tableout.Decimals(share-margin, 3),
			High:     tableout.Decimals(share+margin, 3),
			Verdict:  judge(span{share - margin, share + margin}, exactly(c.paper), slack),
		})
	}
	if err := w.saveTable(".csv", table); err != nil {
		return err
	}
	return w.savePicture(picture)
}

package sweep

import (
	"fmt"
	"strings"

	"scc-sim/internal/decoder"
	"scc-sim/internal/sim"
)

// FormatConfig writes the config that runs a point on Gaussian noise.
func FormatConfig(p sim.Point) string {
	var text strings.Builder
	fmt.Fprintf(&text, "decoder = %q\ncode = %q\n", p.Decoder.Kind.Name, p.Code)
	if !p.Code.HasDefaultPrimitive() {
		fmt.Fprintf(&text, "primitive = 0x%X\n", p.Code.Primitive)
	}
	fmt.Fprintf(&text, "pam = %d\ninterleave = %t\nsnr = %s\nsampling = %q\n", p.Channel.PAM, p.Channel.Interleave, decoder.Value{p.Channel.SNR}.Join(""), p.Sampling)
	for _, setting := range p.Decoder.Settings {
		value := setting.Value.Join(", ")
		if setting.Option.Length != 0 {
			value = "[" + value + "]"
		}
		fmt.Fprintf(&text, "%s = %s\n", setting.Option.Name, value)
	}
	return text.String()
}

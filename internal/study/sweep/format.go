package sweep

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"scc-sim/internal/channel"
	"scc-sim/internal/param"
	"scc-sim/internal/sim"
	"scc-sim/internal/staircase"
)

// FormatConfig writes the config that runs a point.
func FormatConfig(p sim.Point) string { return formatConfig(p, Layer{qualityEntry(p)}) }

// FormatSystem is FormatConfig without the channel's quality.
func FormatSystem(p sim.Point) string { return formatConfig(p, nil) }

func formatConfig(p sim.Point, quality Layer) string {
	var text strings.Builder
	decoderEntries := settingEntries(p.Decoder.Settings, p.Decoder.Defaults().Settings)
	for _, entry := range slices.Concat(systemEntries(p), quality, decoderEntries) {
		value := entry.Values[0]
		switch option, _ := lookup(entry.Name); {
		case slices.Contains([]string{"decoder", "code", "layout", "sampling"}, entry.Name), option.Choices != nil:
			value = strconv.Quote(value)
		case option.Group&(OfDecoder|OfModulation) != 0 && option.Arity == One:
			value = "[" + strings.ReplaceAll(value, ",", ", ") + "]"
		}
		fmt.Fprintf(&text, "%s = %s\n", entry.Name, value)
	}
	return text.String()
}

// systemEntries are the options that give a point's decoder, code, modulation and sampling.
func systemEntries(p sim.Point) Layer {
	entries := Layer{Flag("decoder", p.Decoder.Kind.Name), Flag("code", p.Code.String())}
	if p.Code.Layout != staircase.Staircase {
		entries = append(entries, Flag("layout", p.Code.Layout.Name))
	}
	if p.Code.Tile != 0 {
		entries = append(entries, Flag("tile", strconv.Itoa(p.Code.Tile)))
	}
	if !p.Code.HasDefaultPrimitive() {
		entries = append(entries, Flag("primitive", fmt.Sprintf("0x%X", p.Code.Primitive)))
	}
	modulation := Flag("pam", strconv.Itoa(p.Channel.PAM))
	if p.Notation.QAM {
		modulation = Flag("qam", strconv.Itoa(p.QAM()))
	}
	entries = append(entries, modulation)
	if !p.Channel.Has(channel.Interleave) { // which released configs name even then
		entries = append(entries, Flag(channel.Interleave.Name, "false"))
	}
	entries = append(entries, settingEntries(p.Channel.Settings, channel.Defaults())...)
	entries = append(entries, Flag("sampling", string(p.Sampling)))
	if p.Estimated() && p.Effort != 1 {
		entries = append(entries, Flag("effort", param.Value{p.Effort}.Join("")))
	}
	return entries
}

// qualityEntry places a point as the user did. A trace is named by its digest.
func qualityEntry(p sim.Point) Entry {
	switch p.Channel.Kind {
	case channel.BSC:
		return Flag("crossover", param.Value{p.Channel.Crossover}.Join(""))
	case channel.Measured:
		return Flag("trace", p.Channel.Trace.ID)
	}
	// The shorter of the two values that leads back to the very same SNR.
	axis, snr := p.TypedAxis(), p.Channel.SNR
	value := p.On(axis)
	switch {
	case channel.RoundSNR(p.SNRAt(axis, value)) == snr:
	case axis == sim.PreBER:
		value = p.Channel.PreBER()
	default:
		value = snr - p.Offset(axis)
	}
	return Flag(string(axis), param.Value{value}.Join(""))
}

// settingEntries are the options that give some settings. A switch that is off, as it is by default, is left out.
func settingEntries(settings, defaults param.Settings) (entries Layer) {
	for _, setting := range settings {
		value := setting.Option.Text(setting.Value, ",")
		staysOff := setting.Option.Switch && value == "0" && defaults.Int(setting.Option) == 0
		isOneBlock := setting.Option == channel.InterleaveBlocks && value == "1"
		switch {
		case value == "" || staysOff || isOneBlock:
		case setting.Option.Switch:
			entries = append(entries, Flag(setting.Option.Name, strconv.FormatBool(value == "1")))
		default:
			entries = append(entries, Flag(setting.Option.Name, value))
		}
	}
	return entries
}

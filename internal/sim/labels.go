package sim

import (
	"fmt"
	"slices"
	"strings"

	"scc-sim/internal/channel"
	"scc-sim/internal/decoder"
	"scc-sim/internal/staircase"
)

// facet is one thing in which curves may differ.
type facet struct {
	text func(p Point) string
	// always names it even if it is usual and common to all curves.
	always bool
}

var systemFacets = []facet{
	{func(p Point) string { return p.Decoder.Kind.Title() }, true},
	{func(p Point) string { return p.Decoder.Program.Command }, true},
	{func(p Point) string { return p.Decoder.Program.Label }, true},
	{layoutName, true},
	{func(p Point) string { return when(p.Code.N != 0, fmt.Sprintf("BCH(%v)", p.Code)) }, true},
	{func(p Point) string {
		switch p.Channel.Kind {
		case channel.BSC:
			return "BSC"
		case channel.Measured:
			return when(p.Channel.Trace.Shuffle, "shuffled ") + "trace " + p.Channel.Trace.ID
		}
		return p.Modulation()
	}, true},
}

var otherFacets = []facet{
	{func(p Point) string {
		return when(p.Code.N != 0 && !p.Code.HasDefaultPrimitive(), fmt.Sprintf("0x%X", p.Code.Primitive))
	}, true},
	{func(p Point) string { return string(p.Sampling) }, false},
	{func(p Point) string {
		usual := DefaultChainOn(p.Decoder.Schedule)
		return when(p.Chain != usual, fmt.Sprintf("chains %d+%d", p.Chain.WarmUp, p.Chain.Counted))
	}, false},
	{func(p Point) string {
		return when(p.Estimated() && p.Effort != 1, fmt.Sprint("effort ", p.Effort))
	}, false},
	{func(p Point) string { return when(p.Superseded, "superseded estimator") }, true},
	{func(p Point) string { return strings.Trim(fmt.Sprint(p.Unknown), "[]") }, true},
}

// stageFacets name the options of the stages that are in use, but for those that have their defaults in all curves.
func stageFacets(curves []Point) (facets []facet) {
	for _, setting := range channel.Defaults() {
		option := setting.Option
		isUnusual := func(p Point) bool { return p.Channel.IsUnusual(option) }
		if !slices.ContainsFunc(curves, isUnusual) {
			continue
		}
		text := func(p Point) string { return when(p.Channel.Has(option), option.Legend(p.Channel.Value(option))) }
		facets = append(facets, facet{text, true})
	}
	return facets
}

func layoutName(p Point) string {
	return p.Code.Layout.Name + when(p.Code.Tile != 0, fmt.Sprintf(" T = %d", p.Code.Tile))
}

func when(condition bool, text string) string {
	if condition {
		return text
	}
	return ""
}

// Labels names each curve by what sets it apart from the others, and says what they have in common.
// A curve may have a layout and no component code, to stand for any.
func Labels(curves []Point) (labels []string, common string) {
	parts := make([][]string, len(curves))
	var shared []string
	for _, f := range slices.Concat(systemFacets, stageFacets(curves), otherFacets) {
		first := f.text(curves[0])
		if !slices.ContainsFunc(curves, func(p Point) bool { return f.text(p) != first }) {
			shared = append(shared, when(f.always && first != staircase.Staircase.Name, first))
			continue
		}
		for i, curve := range curves {
			parts[i] = append(parts[i], f.text(curve))
		}
	}
	for _, option := range decoder.AllOptions() {
		shared = append(shared, labelOption(parts, curves, option))
	}
	labelVersions(parts, curves)
	for _, own := range parts {
		labels = append(labels, join(own))
	}
	return labels, join(shared)
}

// labelVersions names the fingerprints of curves that are of one system, before and after an edit of its decoder.
func labelVersions(parts [][]string, curves []Point) {
	for i, curve := range curves {
		isOtherVersion := func(p Point) bool {
			return p.Fingerprint != curve.Fingerprint && p.Decoder.Kind == curve.Decoder.Kind &&
				p.System() == curve.System()
		}
		if slices.ContainsFunc(curves, isOtherVersion) {
			parts[i] = append(parts[i], curve.Fingerprint.Title())
		}
	}
}

// labelOption names a value where it is not the decoder's default, or where curves that are otherwise
// alike so far differ in it. If all curves share it, it is returned instead.
func labelOption(parts [][]string, curves []Point, option *decoder.Option) (common string) {
	values, siblings := map[string]bool{}, map[string]map[string]bool{}
	readers := 0
	family := func(p Point) string { return fmt.Sprint(p.Decoder.Kind.Name, p.Code, layoutName(p), p.Channel.PAM) }
	for _, curve := range curves {
		value := curve.Decoder.Value(option).Join(" ")
		if value == "" {
			continue
		}
		readers++
		values[value] = true
		if siblings[family(curve)] == nil {
			siblings[family(curve)] = map[string]bool{}
		}
		siblings[family(curve)][value] = true
	}
	for i, curve := range curves {
		value := curve.Decoder.Value(option)
		varies := len(siblings[family(curve)]) > 1
		unusual := !slices.Equal(value, curve.Decoder.Defaults().Value(option))
		text := when(unusual || !option.Switch, option.Legend(value))
		const longList = 4
		if len(value) > longList && !varies {
			text = "own " + option.Name
		}
		switch {
		case unusual && len(values) == 1 && readers == len(curves):
			common = text
		case unusual || varies:
			parts[i] = append(parts[i], text)
		}
	}
	return common
}

func join(parts []string) string {
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), ", ")
}

// Label names one curve in full.
func Label(p Point) string {
	_, common := Labels([]Point{p})
	return common
}

// PointLabel names one point in full.
func PointLabel(p Point) string {
	if p.Channel.Kind == channel.Measured {
		return Label(p)
	}
	return Label(p) + " at " + p.Quality()
}

package results

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"scc-sim/internal/sim"
)

// A span is written v<stream version>/s<seed>/<first>..<last>, with @<step> unless that is 1.
// No spreadsheet takes this for a date or a number.
var spanSyntax = regexp.MustCompile(`^v(\d{1,6})/s(\d+)/(\d{1,18})\.\.(\d{1,18})(?:@(\d{1,5}))?$`)

func formatChainIDs(c sim.ChainSet) string {
	texts := make([]string, len(c))
	for i, span := range c {
		texts[i] = fmt.Sprintf("v%d/s%d/%d..%d", span.Version, span.Seed, span.First, span.Last())
		if span.Step > 1 {
			texts[i] += fmt.Sprintf("@%d", span.Step)
		}
	}
	return strings.Join(texts, "+")
}

func (p *rowParser) chainIDs() sim.ChainSet {
	chains, err := parseChainIDs(p.text("chain_ids"))
	p.check("chain_ids", err)
	return chains
}

func parseChainIDs(text string) (sim.ChainSet, error) {
	malformed := errors.New("this should list distinct chains, such as v1/s1/0..99; restore the cell")
	if strings.Count(text, "+") > sim.MaxShards {
		return nil, malformed
	}
	var chains sim.ChainSet
	seen := sim.ChainIndex{}
	for part := range strings.SplitSeq(strings.ToLower(text), "+") {
		match := spanSyntax.FindStringSubmatch(part)
		if match == nil {
			return nil, malformed
		}
		numbers := [...]uint64{4: 1}
		for i, digits := range match[1:] {
			if n, err := strconv.ParseUint(digits, 10, 64); err == nil {
				numbers[i] = n
			} else if digits != "" {
				return nil, malformed
			}
		}
		first, last, step := numbers[2], numbers[3], numbers[4]
		if last < first || step < 1 || step > sim.MaxShards || (last-first)%step != 0 {
			return nil, malformed
		}
		source := sim.Source{Version: int(numbers[0]), Seed: numbers[1]}
		span := sim.Span{Source: source, First: first, Step: step, Count: (last-first)/step + 1}
		if seen.Overlap(span) > 0 {
			return nil, malformed
		}
		seen.Add(span)
		chains = append(chains, span)
	}
	return chains, nil
}

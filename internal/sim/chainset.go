package sim

import (
	"cmp"
	"slices"
)

// Source is a family of chains: those that one seed gives under one version of the streams.
type Source struct {
	Version int
	Seed    uint64
}

// Span is Count chains of a source: First, First+Step and so on.
type Span struct {
	Source
	First, Step, Count uint64
}

// Last is the last chain of a span that is not empty.
func (s Span) Last() uint64 { return s.First + (s.Count-1)*s.Step }

func (s Span) has(chain uint64) bool {
	return chain >= s.First && (chain-s.First)%s.Step == 0 && (chain-s.First)/s.Step < s.Count
}

// from drops the chains below the given one.
func (s Span) from(chain uint64) Span {
	if chain > s.First {
		dropped := min(ceilDiv(chain-s.First, s.Step), s.Count)
		s.First += dropped * s.Step
		s.Count -= dropped
	}
	return s
}

// overlap counts the chains in both spans. They recur with the steps' least common multiple.
func (s Span) overlap(other Span) uint64 {
	if s.Source != other.Source {
		return 0
	}
	s = s.from(other.First)
	divisor := gcd(s.Step, other.Step)
	for i := range min(other.Step/divisor, s.Count) {
		if chain := s.First + i*s.Step; other.has(chain) {
			return (min(s.Last(), other.Last())-chain)/(other.Step/divisor*s.Step) + 1
		}
	}
	return 0
}

// ChainSet is a set of chains, as disjoint spans that are not empty.
type ChainSet []Span

// Size counts the chains.
func (c ChainSet) Size() uint64 {
	var size uint64
	for _, span := range c {
		size += span.Count
	}
	return size
}

// Overlap counts the chains that c shares with some disjoint spans.
func (c ChainSet) Overlap(others ...Span) uint64 {
	var shared uint64
	for _, span := range c {
		for _, other := range others {
			shared += span.overlap(other)
		}
	}
	return shared
}

// HasSeed reports whether any chain comes from the seed, under any version of the streams.
func (c ChainSet) HasSeed(seed uint64) bool {
	return slices.ContainsFunc(c, func(s Span) bool { return s.Seed == seed })
}

// Sources lists the sources of the chains, in order.
func (c ChainSet) Sources() []Source {
	sources := make([]Source, len(c))
	for i, span := range c {
		sources[i] = span.Source
	}
	slices.SortFunc(sources, compareSources)
	return slices.Compact(sources)
}

func compareSources(a, b Source) int {
	return cmp.Or(cmp.Compare(a.Seed, b.Seed), cmp.Compare(a.Version, b.Version))
}

// firstMissing returns the first of chain, chain+step and so on that is not covered.
func (c ChainSet) firstMissing(source Source, chain, step uint64) uint64 {
	for {
		i := slices.IndexFunc(c, func(s Span) bool { return s.Source == source && s.has(chain) })
		switch {
		case i < 0:
			return chain
		case step%c[i].Step == 0:
			chain += (c[i].Last() - chain) / step * step
		}
		chain += step
	}
}

// With returns the union with spans that are disjoint from c, in a short form.
func (c ChainSet) With(others ...Span) ChainSet {
	spans := slices.Concat(c, others)
	slices.SortFunc(spans, func(a, b Span) int {
		return cmp.Or(compareSources(a.Source, b.Source), cmp.Compare(a.Step, b.Step),
			cmp.Compare(a.First%a.Step, b.First%b.Step), cmp.Compare(a.First, b.First))
	})
	var union ChainSet
	for len(spans) > 0 {
		end := 1
		for end < len(spans) && spans[end].Source == spans[0].Source {
			end++
		}
		union = append(union, spans[:end].joined().withPrefix()...)
		spans = spans[end:]
	}
	return union
}

// joined joins each span to the one before, where it continues that.
func (c ChainSet) joined() ChainSet {
	joined := ChainSet{c[0]}
	for _, span := range c[1:] {
		if last := &joined[len(joined)-1]; last.Step == span.Step && last.Last()+last.Step == span.First {
			last.Count += span.Count
		} else {
			joined = append(joined, span)
		}
	}
	return joined
}

// withPrefix gathers one source's unbroken run from chain 0 into one span, if that makes fewer spans.
func (c ChainSet) withPrefix() ChainSet {
	prefix := Span{Source: c[0].Source, Step: 1}
	for limit := c.Size(); prefix.Count < limit; {
		longer := prefix
		longer.Count += ceilDiv(limit-prefix.Count, 2)
		if longer.Count == c.below(longer.Count) {
			prefix = longer
		} else {
			limit = longer.Count - 1
		}
	}
	shorter := ChainSet{prefix}
	for _, span := range c {
		if rest := span.from(prefix.Count); rest.Count > 0 {
			shorter = append(shorter, rest)
		}
	}
	if len(shorter) < len(c) {
		return shorter
	}
	return c
}

// below counts the chains before the given one.
func (c ChainSet) below(chain uint64) uint64 {
	var count uint64
	for _, span := range c {
		count += span.Count - span.from(chain).Count
	}
	return count
}

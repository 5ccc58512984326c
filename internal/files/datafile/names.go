package datafile

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"scc-sim/internal/files/tablein"
)

// role is what the name of a column or an array says about its values.
type role int

const (
	noRole role = iota
	sentRole
	receivedRole // hard decisions
	llrRole
	marksRole
)

// plainNames win over other names of the same role, and the earlier over the later.
var plainNames = []string{"bit", "bits", "sent", "sent_bit", "sent_bits", "tx", "tx_bit", "tx_bits", "llr", "llrs"}

var camelHump = regexp.MustCompile(`([a-z])([A-Z])`)

// roleOf knows names such as rx_llr, "LLR (dB)", txBits and llr0.
func roleOf(name string) role {
	words := strings.Split(tablein.Normalise(camelHump.ReplaceAllString(name, "${1}_$2")), "_")
	has := func(stems ...string) bool {
		return slices.ContainsFunc(words, func(word string) bool { return slices.Contains(stems, strings.TrimRight(word, "0123456789")) })
	}
	switch {
	case has("index", "idx", "count", "number", "num", "per", "error", "errors", "scale", "time"):
		return noRole
	case has("llr", "llrs", "soft"):
		return llrRole
	case has("mark", "marks"):
		return marksRole
	case has("rx", "received", "recv") && (len(words) == 1 || has("bit", "bits")), has("hard", "decision", "decisions", "rxbits"):
		return receivedRole
	case has("bit", "bits", "sent", "txbits"), len(words) == 1 && has("tx", "info", "transmitted"):
		return sentRole
	}
	return noRole
}

// withRole returns the places of the names that have a role. If some are plain, it returns only the first of those.
func withRole(names []string, wanted role) (places []int) {
	for _, plain := range plainNames {
		if i := slices.IndexFunc(names, func(name string) bool { return tablein.Normalise(name) == plain }); i >= 0 && roleOf(plain) == wanted {
			return []int{i}
		}
	}
	for i, name := range names {
		if roleOf(name) == wanted {
			places = append(places, i)
		}
	}
	return places
}

// rolesFor lists the roles that can supply a content, the best first.
var rolesFor = map[Content][]role{
	Information: {sentRole, receivedRole}, Bits: {receivedRole, sentRole}, LLRs: {llrRole}, Marks: {marksRole},
	Detect: {llrRole, marksRole, receivedRole, sentRole}, pairs: {llrRole, receivedRole},
}

// candidates returns the places of the names that suit a content best. For a trace, these are the received values.
func candidates(names []string, content Content) []int {
	for _, wanted := range rolesFor[content] {
		if places := withRole(names, wanted); places != nil {
			return places
		}
	}
	return nil
}

// contentOf returns what a name says that its values are, or "". A column "rx" may hold hard decisions or soft ones.
func contentOf(name string) Content {
	return map[role]Content{sentRole: Bits, llrRole: LLRs, marksRole: Marks}[roleOf(name)]
}

// choose returns the place of the one name that suits a content, or for a trace those of the sent and the
// received values. Only the eligible places count. It returns nil if the names leave a doubt.
func choose(names []string, eligible []int, content Content) []int {
	visible := make([]string, len(names))
	for _, i := range eligible {
		visible[i] = names[i]
	}
	best := candidates(visible, content)
	if content != pairs {
		if len(best) == 1 {
			return best
		}
		return nil
	}
	switch sent := withRole(visible, sentRole); {
	case len(sent) == 1 && len(best) == 1:
		return []int{sent[0], best[0]}
	case len(eligible) != 2:
		return nil
	case slices.Equal(sent, eligible[1:]) || slices.Equal(best, eligible[:1]):
		return []int{eligible[1], eligible[0]}
	}
	return eligible
}

// pick is the user's choice among a file's arrays or columns.
type pick struct {
	// words are names or numbers.
	words []string
	all   bool
}

func parsePick(text string) (p pick) {
	for word := range strings.SplitSeq(text, ",") {
		if word = strings.TrimSpace(word); word == "all" {
			p.all = true
		} else if word != "" {
			p.words = append(p.words, word)
		}
	}
	return p
}

// placeOfName finds a name as it is written, or else regardless of case and punctuation. It returns -1 if there is none.
func placeOfName(names []string, word string) int {
	if i := slices.Index(names, word); i >= 0 {
		return i
	}
	return slices.IndexFunc(names, func(name string) bool { return name != "" && tablein.Normalise(name) == tablein.Normalise(word) })
}

// columnNumber reads a column's number, which counts from 1, and returns its place.
func columnNumber(word string, width int64) (int, bool) {
	number, err := strconv.Atoi(word)
	return number - 1, err == nil && number >= 1 && int64(number) <= width
}

// wantedCount is how many arrays or columns a content is read from.
func wantedCount(content Content) int {
	if content == pairs {
		return 2
	}
	return 1
}

// pickAdvice tells how to choose among names.
func pickAdvice(content Content) string {
	if content == pairs {
		return "name the sent bits and then the received values, as in --pick tx,llr or --pick 1,2"
	}
	return "choose one with --pick"
}

func listNames(names []string) string {
	const most = 8
	var quoted []string
	for _, name := range names[:min(len(names), most)] {
		quoted = append(quoted, tablein.Quote(name))
	}
	if len(names) > most {
		quoted = append(quoted, fmt.Sprintf("and %d more", len(names)-most))
	}
	return strings.Join(quoted, ", ")
}

package datafile

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"scc-sim/internal/files/tablein"
)

// pick is the user's choice among a file's arrays or columns.
type pick struct {
	// words are names or numbers. For a trace, a word may join several with +.
	words []string
	all   bool
}

func parsePick(text string) (p pick) {
	for word := range strings.SplitSeq(text, ",") {
		word = strings.TrimSpace(word)
		if word == "all" {
			p.all = true
		} else if word != "" {
			p.words = append(p.words, word)
		}
	}
	return p
}

// partsOf splits a word at +, unless it is one of the names as it stands.
func partsOf(word string, names []string) []string {
	if slices.Contains(names, word) {
		return []string{word}
	}
	return strings.Split(word, "+")
}

// namesOneOf reports whether the user gave any of the names, and not just a number.
func (p pick) namesOneOf(names []string) bool {
	isName := func(part string) bool { return !isNumbering(part) && placeOfName(names, part) >= 0 }
	hasName := func(word string) bool { return slices.ContainsFunc(partsOf(word, names), isName) }
	return slices.ContainsFunc(p.words, hasName)
}

// placeOfName finds a name as it is written, or else regardless of case and punctuation, or else as
// the only field of a struct that is called so. It returns -1 if there is none.
func placeOfName(names []string, word string) int {
	if i := slices.Index(names, word); i >= 0 {
		return i
	}
	isAlike := func(name string) bool { return name != "" && tablein.Normalise(name) == tablein.Normalise(word) }
	if i := slices.IndexFunc(names, isAlike); i >= 0 {
		return i
	}
	isField := func(name string) bool { return strings.HasSuffix(name, "."+word) }
	if countOf(names, isField) == 1 {
		return slices.IndexFunc(names, isField)
	}
	return -1
}

// columnNumber reads a column's number, which counts from 1, and returns its place.
func columnNumber(word string, width int64) (int, bool) {
	number, err := strconv.Atoi(strings.TrimSpace(word))
	return number - 1, err == nil && number >= 1 && int64(number) <= width
}

func isNumbering(word string) bool {
	_, is := columnNumber(word, maxColumns)
	return is
}

// placesOf finds each word's parts among some names, which may be empty. The noun says what they are the names of.
func placesOf(words, names []string, noun string) (places [][]int, err error) {
	taken := map[int]bool{}
	for _, word := range words {
		var parts []int
		for _, part := range partsOf(word, names) {
			place, isNumber := columnNumber(part, int64(len(names)))
			if !isNumber {
				place = placeOfName(names, strings.TrimSpace(part))
			}
			if place < 0 {
				return nil, fmt.Errorf("there is no %s %s; --pick %s", noun, tablein.Quote(part), choicesAmong(names))
			} else if taken[place] {
				return nil, fmt.Errorf("--pick gives %s %s twice; drop one", noun, tablein.Quote(part))
			}
			parts = append(parts, place)
			taken[place] = true
		}
		places = append(places, parts)
	}
	return places, nil
}

func choicesAmong(names []string) string {
	numbers := fmt.Sprintf("a number from 1 to %d", len(names))
	if strings.Join(names, "") == "" {
		return numbers
	}
	return fmt.Sprintf("one of %s, or %s", listNames(names), numbers)
}

// placesFor is placesOf, but refuses more or fewer arrays or columns than a content is read from.
func placesFor(content Content, words, names []string, noun string) ([][]int, error) {
	places, err := placesOf(words, names, noun)
	isOne := len(places) == 1 && len(places[0]) == 1
	if err != nil || content == pairs && len(places) == 2 || content != pairs && isOne {
		return places, err
	}
	return nil, fmt.Errorf("--pick does not give the right number of %ss; %s", noun, pickAdvice(content))
}

// pickAdvice tells how to choose among names.
func pickAdvice(content Content) string {
	if content == pairs {
		return "name the sent values and then the received, as in --pick tx,llr or --pick 1,2 or --pick tx,i+q"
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

// entry is an array or a column that may be chosen by its name, even if it then turns out to be unreadable.
type entry struct {
	name string
	// places has its place in the file, or those of its parts.
	places []int
	// size is about how many numbers it holds, or 0 if those cannot be bits, LLRs or symbols.
	size int64
}

type entries []entry

func (all entries) names() (names []string) {
	for _, e := range all {
		names = append(names, e.name)
	}
	return names
}

func (all entries) where(holds func(entry) bool) entries {
	return slices.DeleteFunc(slices.Clone(all), func(e entry) bool { return !holds(e) })
}

func (all entries) without(other entry) entries {
	return all.where(func(e entry) bool { return e.places[0] != other.places[0] })
}

// plainNames win over other names of the same role, and the earlier over the later.
var plainNames = strings.Fields("bit bits sent sent_bit sent_bits tx tx_bit tx_bits llr llrs")

// withRole returns the entries of the first role that any has, or only the first of them with a plain name.
func (all entries) withRole(roles ...role) entries {
	for _, wanted := range roles {
		named := all.where(func(e entry) bool { return roleOf(e.name) == wanted })
		for _, plain := range plainNames {
			if same := named.where(func(e entry) bool { return tablein.Normalise(e.name) == plain }); len(same) > 0 {
				return same[:1]
			}
		}
		if len(named) > 0 {
			return named
		}
	}
	return nil
}

// rivalsOf returns the other entries that could stand for the same bits, if only as symbols.
func (all entries) rivalsOf(chosen entry) entries {
	return all.without(chosen).where(func(e entry) bool {
		return e.size > 0 && e.size >= chosen.size/MaxSymbolBits && roleOf(e.name) != otherRole
	})
}

// rolesFor lists the roles that can supply a content, the best first.
var rolesFor = map[Content][]role{
	Information: {infoRole, sentRole, receivedRole},
	Bits:        {receivedRole, sentRole, infoRole},
	LLRs:        {llrRole},
	Marks:       {marksRole},
	Detect:      {llrRole, marksRole, receivedRole, sentRole, infoRole},
}

// chooseValues returns the entries whose names suit a content best. Bits from the other end of the link, such as
// the sent ones for a decoder, are taken only if nothing else in the file could be what is meant.
func (all entries) chooseValues(content Content) (entries, error) {
	suited := all.withRole(rolesFor[content]...)
	if len(suited) != 1 {
		return suited, nil
	}
	role := roleOf(suited[0].name)
	wanted, fromOtherEnd := "received", role == sentRole || role == infoRole
	if content == Information {
		wanted, fromOtherEnd = "sent", role == receivedRole
	}
	rivals := all.rivalsOf(suited[0]).where(func(e entry) bool {
		other := roleOf(e.name)
		return other == noRole || content != Information && (other == receivedSymbolsRole || other == role)
	})
	if fromOtherEnd && len(rivals) > 0 {
		return nil, fmt.Errorf("%s does not seem to be what was %s, and %s may be; %s",
			tablein.Quote(suited[0].name), wanted, listNames(rivals.names()), pickAdvice(content))
	}
	return suited, nil
}

// chooseTrace returns the places of the sent values and of the received, or nil if the names leave a doubt.
func (all entries) chooseTrace() [][]int {
	all = all.joinParts()
	sent := all.withRole(sentRole, infoRole, sentSymbolsRole)
	received := all.withRole(llrRole, receivedRole, receivedSymbolsRole)
	switch {
	case len(sent) == 1 && len(received) == 0:
		received = all.where(mayBeReceived).partnersOf(sent[0])
	case len(sent) == 0 && len(received) == 1:
		sent = all.where(func(e entry) bool { return roleOf(e.name) <= otherRole }).partnersOf(received[0])
	case len(all) == 2 && len(sent) != 1 && mayBeReceived(all[1]):
		sent, received = all[:1], all[1:]
	}
	if len(sent) != 1 || len(received) != 1 {
		return nil
	}
	return [][]int{sent[0].places, received[0].places}
}

func mayBeReceived(e entry) bool {
	return !wordsOf(e.name).has(sentWords...) && roleOf(e.name) != infoRole
}

// partnersOf returns the only other entry, or else those that could stand for the same bits.
func (all entries) partnersOf(known entry) entries {
	if others := all.without(known); len(others) == 1 {
		return others
	}
	return all.rivalsOf(known)
}

// joinParts makes one entry of those such as rx_i and rx_q, or llr0 and llr1.
func (all entries) joinParts() (joined entries) {
	placeInWhole := func(e entry) int {
		_, place := partOf(e.name)
		return place
	}
	partsByWhole := map[string]entries{}
	for _, e := range all {
		if whole, place := partOf(e.name); place >= 0 {
			partsByWhole[whole] = append(partsByWhole[whole], e)
		}
	}
	for _, e := range all {
		name, place := partOf(e.name)
		parts := slices.Clone(partsByWhole[name])
		if place < 0 || len(parts) < 2 {
			joined = append(joined, e)
		} else if parts[0].places[0] == e.places[0] {
			slices.SortStableFunc(parts, func(a, b entry) int { return placeInWhole(a) - placeInWhole(b) })
			whole := entry{name: name}
			for _, part := range parts {
				whole.places = append(whole.places, part.places...)
				whole.size += part.size
			}
			joined = append(joined, whole)
		}
	}
	return joined
}

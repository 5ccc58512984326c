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

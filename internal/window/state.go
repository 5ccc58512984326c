package window

// wordStore is an array with a part for each group.
type wordStore interface {
	// open readies the part of a new group.
	open(g *Group)
	// copyFrom takes a group's part from the same store of another window.
	copyFrom(other wordStore, g *Group)
}

// State is a decoder's memory: some values for each word, which are zero when the word's first bit arrives.
// The window copies them along with its own state, so they must hold no pointers, slices or maps.
type State[T any] struct {
	values                   []T
	perWord, words, wordMask int
}

// NewState gives each of the window's words so many values.
func NewState[T any](w *Window, perWord int) *State[T] {
	s := &State[T]{make([]T, (w.wordMask+1)*perWord), perWord, w.Code.Words, w.wordMask}
	w.stores = append(w.stores, s)
	return s
}

// At returns a word's first value.
func (s *State[T]) At(word Ref) *T { return &s.values[(int(word)&s.wordMask)*s.perWord] }

// Row returns all of a word's values.
func (s *State[T]) Row(word Ref) []T { return s.values[(int(word)&s.wordMask)*s.perWord:][:s.perWord] }

// Of returns the values of all of a group's words, in order.
func (s *State[T]) Of(g *Group) []T { return s.values[g.firstWord*s.perWord:][:s.words*s.perWord] }

func (s *State[T]) open(g *Group) { clear(s.Of(g)) }

func (s *State[T]) copyFrom(other wordStore, g *Group) { copy(s.Of(g), other.(*State[T]).Of(g)) }

// CopyFrom makes the window go on as another would, which has the same code and decoder.
// It copies the chain's whole state, but not the counts of work.
func (w *Window) CopyFrom(other *Window) {
	w.Key, w.newest = other.Key, other.newest
	for index := w.oldestHeld(); index <= w.newestHeld(); index++ {
		g, from := w.group(index), other.group(index)
		g.resume(from.progress)
		w.awake[g.slot] = other.awake[g.slot]
		copy(g.syndromes, from.syndromes)
		copy(g.states, from.states)
		if g.complete {
			copy(g.results, from.results)
			copy(g.ownBits(), from.block)
		}
		for i, store := range w.stores {
			store.copyFrom(other.stores[i], g)
		}
	}
}

// arena hands out lists, none of which it touches again until it is reset.
type arena[T any] struct {
	items []T
	used  int
}

// room returns space for a list of up to n items. Pass the list to keep.
func (a *arena[T]) room(n int) []T {
	if a.used+n > len(a.items) {
		a.items, a.used = make([]T, 2*(len(a.items)+n)), 0
	}
	return a.items[a.used : a.used+n]
}

func (a *arena[T]) keep(list []T) []T {
	a.used += len(list)
	return list[:len(list):len(list)]
}

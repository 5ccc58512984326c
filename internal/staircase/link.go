package staircase

// Link says where a position of a word lies, and which other word crosses it there.
type Link struct {
	// Ahead is the crossing word's group less this word's. If it is negative, the bit lies
	// in the crossing word's block, and otherwise in this word's.
	Ahead int
	// Word and Position are the crossing word's.
	Word, Position int
	// Bit is the bit's number in its block.
	Bit int
	// KnownZero marks a position that is not sent.
	KnownZero bool
	// Alone marks a bit at the start of a chain that its crossing word ignores: see Layout.StartGroups.
	Alone bool
}

// laterPlace is a Place that lies ahead, kept small.
type laterPlace struct{ ahead, word, position uint16 }

// linkBits inverts Layout.Earlier.
func (c *Code) linkBits() {
	c.Square = c.Words == c.Columns && c.cells == nil
	if !c.Windowed() {
		return
	}
	c.later = make([]laterPlace, c.BlockBits())
	for word := range c.Words {
		for position := range c.Old {
			place := c.Layout.Earlier(c.Shape, word, position)
			if place.Back > 0 {
				cell := place.Word*c.Columns + place.Position - c.Old
				c.later[cell] = laterPlace{uint16(place.Back), uint16(word), uint16(position)}
			}
			c.Square = c.Square && place == Place{1, position, c.Old + word}
		}
	}
}

// EarlyGroups is how many groups at the start of a chain have links of their own. Later ones are all alike.
func (c *Code) EarlyGroups() int { return max(c.Reach, c.Layout.StartGroups) }

// Link follows a position of a word.
// Groups count from 1. In a product code the odd ones are rows, and the even ones columns.
func (c *Code) Link(group int64, word, position int) Link {
	switch start := int64(c.Layout.StartGroups); {
	case !c.Windowed() && group%2 == 1:
		return Link{Ahead: 1, Word: position, Position: word, Bit: c.Bit(word, position)}
	case !c.Windowed():
		return Link{Ahead: -1, Word: position, Position: word, Bit: c.Bit(position, word)}
	case position >= c.Old:
		later := c.later[word*c.Columns+position-c.Old]
		return Link{
			Ahead: int(later.ahead), Word: int(later.word), Position: int(later.position),
			Bit: c.Bit(word, position-c.Old), Alone: group+int64(later.ahead) <= start,
		}
	default:
		place := c.Layout.Earlier(c.Shape, word, position)
		if place.Back == 0 {
			return Link{KnownZero: true}
		}
		return Link{
			Ahead: -place.Back, Word: place.Word, Position: place.Position,
			Bit: c.Bit(place.Word, place.Position-c.Old), KnownZero: group <= max(start, int64(place.Back)),
		}
	}
}

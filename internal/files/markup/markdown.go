package markup

import (
	"strings"
	"unicode"
)

// markdownSigns can start markup within a line of GitHub's Markdown or of pandoc's, or end a table's cell.
const markdownSigns = "\\`*_[]<>|&~^$#@"

// Markdown returns source that shows some text as it is, within a line or a table's cell.
func Markdown(text string) string {
	var source strings.Builder
	characters := []rune(Printable(text))
	isInWord := func(i int) bool {
		return i >= 0 && i < len(characters) && (unicode.IsLetter(characters[i]) || unicode.IsDigit(characters[i]))
	}
	for i, r := range characters {
		joinsWords := r == '_' && isInWord(i-1) && isInWord(i+1) // as in snr_db, where it cannot be emphasis
		startsEmojiOrLink := r == ':' && i+1 < len(characters) && characters[i+1] != ' '
		endsWWW := r == '.' && i >= 3 && string(characters[i-3:i]) == "www"
		if strings.ContainsRune(markdownSigns, r) && !joinsWords || startsEmojiOrLink || endsWWW {
			source.WriteByte('\\')
		}
		source.WriteRune(r)
	}
	return source.String()
}

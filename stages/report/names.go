package report

import (
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

const longestName = 120

// slug keeps the ASCII letters and digits of some text, in lower case and
// without accents, and joins their runs with hyphens. It is safe as a file
// name, an HTML id and a LaTeX label.
func slug(text string) string {
	kept := strings.Map(func(r rune) rune {
		switch {
		case unicode.Is(unicode.Mn, r):
			return -1
		case r < unicode.MaxASCII && (unicode.IsLetter(r) || unicode.IsDigit(r)):
			return unicode.ToLower(r)
		}
		return ' '
	}, norm.NFKD.String(text))
	return strings.Join(strings.Fields(kept), "-")
}

// unusable matches the empty name and those that Windows keeps for devices.
var unusable = regexp.MustCompile(`^(|con|prn|aux|nul|com\d|lpt\d)$`)

// names are the names given out in one folder or page.
type names map[string]bool

// claim returns the slug of a wish, numbered if that is taken.
func (taken names) claim(wish string) string {
	base := slug(wish)
	if len(base) > longestName { // the end says what a figure shows
		base = base[:longestName-40] + base[len(base)-40:]
	}
	if unusable.MatchString(base) {
		base = strings.TrimSuffix("item-"+base, "-")
	}
	name := base
	for n := 2; taken[name]; n++ {
		name = base + "-" + strconv.Itoa(n)
	}
	taken[name] = true
	return name
}

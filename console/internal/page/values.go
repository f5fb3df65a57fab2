package page

import "time"

// Line shows how one field changes.
type Line struct {
	Label         string
	Before, After Value
	// IsFirst is set for the value with which a field began. It has no Before.
	IsFirst bool
}

// Value is a time if At is set. Its Text is empty for none.
type Value struct {
	Text string
	At   *time.Time
}

// InBrief keeps long remarks from filling a list of changes. It shows them from shortly before their first difference.
func InBrief(before, after string) (string, string) {
	const longest, lead = 300, 40
	a, b := []rune(before), []rune(after)
	start := 0
	for max(len(a), len(b)) > longest && start < min(len(a), len(b)) && a[start] == b[start] {
		start++
	}
	start = max(start-lead, 0)
	excerpt := func(text []rune) string {
		end := min(start+longest, len(text))
		return When(start > 0, "…") + string(text[start:end]) + When(end < len(text), "…")
	}
	return excerpt(a), excerpt(b)
}

// When returns the text if the condition holds, and else "".
func When(isSo bool, text string) string {
	if isSo {
		return text
	}
	return ""
}

// Badge is a word for a status, and its style.
type Badge struct{ Word, Tone string }

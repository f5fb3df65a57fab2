package account

import (
	"slices"
	"strings"
	"unicode"

	"flsusers/internal/refusal"

	"github.com/trustelem/zxcvbn/frequency"
)

// CheckStrength refuses a password that is among the first guesses. names are the user's and the club's.
func CheckStrength(field Field, password string, names ...string) Problems {
	password = Fold(password)
	switch {
	case isCommon(password):
		return Refuse(refusal.PasswordTooCommon, field)
	case isLittleMoreThan(password, append(names, "FLS")):
		return Refuse(refusal.PasswordLikeName, field)
	}
	return nil
}

// isCommon also sees through repeating, reversing, and a tail that is short or a run, as in sunshine2024!.
// The lists leave such passwords out.
func isCommon(password string) bool {
	const longestTail = 5
	unit := repeatedUnit(password)
	stem := strings.TrimRightFunc(unit, func(r rune) bool { return !unicode.IsLetter(r) })
	tail := unit[len(stem):]
	hasEasyTail := len(tail) <= longestTail || isRun(tail) || repeatedUnit(tail) != tail
	isShortUnit := unit != password && length(unit) < minPassword
	return isShortUnit || isRun(unit) || isListed(unit) || isListed(reversed(unit)) || hasEasyTail && (isListed(stem) || isRun(stem))
}

// isListed searches the lists of Dropbox's zxcvbn: 30,000 leaked passwords, and English words and names. They stay on disk until then.
func isListed(text string) bool {
	for _, list := range frequency.FrequencyLists {
		if slices.Contains(list, text) {
			return true
		}
	}
	return false
}

// repeatedUnit is abc for abcabc, and the text itself if it is no repetition.
func repeatedUnit(text string) string {
	if text == "" {
		return ""
	}
	return text[:strings.Index((text + text)[1:], text)+1]
}

// runs are the digits, the alphabet, and the rows of English, German and French keyboards.
const runs = "01234567890 abcdefghijklmnopqrstuvwxyz qwertyuiopasdfghjklzxcvbnm qwertzuiopasdfghjklyxcvbnm azertyuiopqsdfghjklmwxcvbn"

func isRun(text string) bool {
	return strings.Contains(runs, text) || strings.Contains(runs, reversed(text))
}

func reversed(text string) string {
	letters := []rune(text)
	slices.Reverse(letters)
	return string(letters)
}

func isLittleMoreThan(password string, names []string) bool {
	const shortestWord, enoughLeft = 3, 8
	words := strings.FieldsFunc(Fold(strings.Join(names, " ")), func(r rune) bool { return !unicode.IsLetter(r) })
	slices.SortFunc(words, func(a, b string) int { return len(b) - len(a) })
	rest := password
	for _, word := range words {
		if length(word) >= shortestWord {
			rest = strings.ReplaceAll(rest, word, "")
		}
	}
	return rest != password && length(strings.ReplaceAll(rest, " ", "")) < enoughLeft
}

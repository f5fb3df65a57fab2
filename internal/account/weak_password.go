package account

import (
	"slices"
	"strings"
	"unicode"

	"github.com/trustelem/zxcvbn/frequency"
)

// CheckStrength refuses a password that is among the first guesses. names are the user's and the club's.
func CheckStrength(field Field, password string, names ...string) Problems {
	password = Fold(password)
	switch {
	case isCommon(password):
		return Refuse(Invalid, field, "This password is too common. Choose another, such as a few unrelated words.")
	case isLittleMoreThan(password, append(names, "FLS")):
		return Refuse(Invalid, field, "This password is little more than your name or your club's. Choose another, such as a few unrelated words.")
	}
	return nil
}

// isCommon also sees through a short tail, as in sunshine2024!.
// The lists are those of Dropbox's zxcvbn: 30,000 leaked passwords, and English words and names. They stay on disk until they are searched.
func isCommon(password string) bool {
	const longestTail = 5
	stem := strings.TrimRightFunc(password, func(r rune) bool { return !unicode.IsLetter(r) })
	if len(password)-len(stem) > longestTail {
		stem = password
	}
	for _, list := range frequency.FrequencyLists {
		if slices.Contains(list, password) || slices.Contains(list, stem) {
			return true
		}
	}
	first := string([]rune(password + " ")[0])
	return strings.Trim(password, first) == ""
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

package account

import (
	"slices"
	"strings"
	"unicode"

	"flsusers/internal/refusal"

	"github.com/trustelem/zxcvbn/frequency"
)

// CheckStrength refuses a password that an attacker would guess early: a common one, or one that is little more than a name.
// names are the names of the user and of the user's club.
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

// isCommon reports whether the password is a listed one or a key sequence. It also catches variants that the lists leave out:
// repeated, reversed, or followed by an easy tail of digits and symbols, as in sunshine2024!.
func isCommon(password string) bool {
	const longestTail = 5
	unit := repeatedUnit(password)
	stem := strings.TrimRightFunc(unit, func(r rune) bool { return !unicode.IsLetter(r) })
	tail := unit[len(stem):]
	hasEasyTail := len(tail) <= longestTail || isKeySequence(tail) || repeatedUnit(tail) != tail
	isShortUnit := unit != password && utf16Length(unit) < minPassword
	isEasyUnit := isShortUnit || isKeySequence(unit) || isListed(unit) || isListed(reversed(unit))
	return isEasyUnit || hasEasyTail && (isListed(stem) || isKeySequence(stem))
}

// isListed reports whether the text is in the lists of Dropbox's zxcvbn: 30,000 leaked passwords, and English words and names.
// It searches the lists in place, so the system does not page them in from the binary until a password is checked.
func isListed(text string) bool {
	for _, list := range frequency.FrequencyLists {
		if slices.Contains(list, text) {
			return true
		}
	}
	return false
}

// repeatedUnit returns the shortest text of which this text is a repetition: abc for abcabc, and abcd for abcd.
func repeatedUnit(text string) string {
	if text == "" {
		return ""
	}
	return text[:strings.Index((text + text)[1:], text)+1]
}

// keySequences are the digits, the alphabet, and the rows of English, German and French keyboards.
const keySequences = "01234567890 abcdefghijklmnopqrstuvwxyz qwertyuiopasdfghjklzxcvbnm qwertzuiopasdfghjklyxcvbnm azertyuiopqsdfghjklmwxcvbn"

func isKeySequence(text string) bool {
	return strings.Contains(keySequences, text) || strings.Contains(keySequences, reversed(text))
}

func reversed(text string) string {
	letters := []rune(text)
	slices.Reverse(letters)
	return string(letters)
}

// isLittleMoreThan reports whether the password contains words from the names, and has too few characters left without them.
func isLittleMoreThan(password string, names []string) bool {
	const shortestWord, enoughLeft = 3, 8
	words := strings.FieldsFunc(Fold(strings.Join(names, " ")), func(r rune) bool { return !unicode.IsLetter(r) })
	slices.SortFunc(words, func(a, b string) int { return len(b) - len(a) })
	rest := password
	for _, word := range words {
		if utf16Length(word) >= shortestWord {
			rest = strings.ReplaceAll(rest, word, "")
		}
	}
	return rest != password && utf16Length(strings.ReplaceAll(rest, " ", "")) < enoughLeft
}

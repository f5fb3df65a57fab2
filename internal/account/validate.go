package account

import (
	"slices"
	"strings"
	"unicode"

	"github.com/google/uuid"

	"flsusers/internal/refusal"
	"flsusers/internal/texts"
)

// The longest name, in UTF-16 units, and the most roles that a user can hold.
const (
	maxName  = 256
	maxRoles = 1000
)

// Rules decides on changes to users. Its fields are the settings that affect those decisions.
type Rules struct {
	// Strict also checks the form of emails, and that states and languages are listed.
	Strict bool
	// ChecksAddress refuses an email that no mail from the internet could reach.
	ChecksAddress bool
	// Hardened turns on the stricter security rules, which might break a program that was written for an earlier release.
	Hardened bool
	// HasMail is false if there is nothing to send mail with.
	HasMail bool
	// SecondFactor says who must have a second factor.
	SecondFactor FactorPolicy
}

// atMost returns a checker that refuses text that is blank, or longer than the limit.
func atMost(limit int32) checker[string] {
	return func(_ Rules, field Field, text string) Problems { return CheckText(field, text, limit) }
}

func checkClubID(_ Rules, field Field, id uuid.UUID) Problems {
	if id == uuid.Nil {
		return required(field)
	}
	return nil
}

func checkEmail(r Rules, field Field, email string) Problems {
	problems := CheckName(field, email)
	isRefused := r.Strict && !isAddress(email) || r.ChecksAddress && !isInternetAddress(email)
	if problems == nil && isRefused {
		return Refuse(refusal.NotAnAddress, field)
	}
	return problems
}

func checkRoles(_ Rules, field Field, roles []uuid.UUID) Problems {
	if len(roles) > maxRoles {
		return tooManyRoles(field)
	}
	return nil
}

func checkState(r Rules, field Field, state int32) Problems {
	if r.Strict && stateName(state) == nil {
		return Refuse(refusal.StateNotListed, field)
	}
	return nil
}

func checkLanguage(r Rules, field Field, language int32) Problems {
	if r.Strict && !slices.ContainsFunc(Languages, func(l Language) bool { return l.ID == language }) {
		return Refuse(refusal.LanguageNotListed, field)
	}
	return nil
}

func checkLocale(_ Rules, field Field, locale string) Problems {
	if texts.Find(locale) == nil {
		return Refuse(refusal.LocaleNotListed, field)
	}
	return nil
}

func tooManyRoles(field Field) Problems {
	return RefuseAt(refusal.TooManyRoles, field, maxRoles)
}

// CheckName checks the name of a user, a club or a role.
func CheckName(field Field, name string) Problems {
	return CheckText(field, name, maxName)
}

// checkUserName is CheckName, but also refuses a name that is wholly invisible, or holds a control character or a line break.
func checkUserName(_ Rules, field Field, name string) Problems {
	if problems := CheckName(field, name); problems != nil {
		return problems
	}
	if NameIdentity(name) == "" {
		return required(field)
	}
	if strings.ContainsFunc(name, func(r rune) bool { return unicode.In(r, unicode.Cc, unicode.Zl, unicode.Zp) }) {
		return Refuse(refusal.ControlCharacter, field)
	}
	return nil
}

// CheckClub checks the caller's right to create or rename a club, and the club's name.
func CheckClub(caller Caller, club Club) Problems {
	if caller.Reach() != Everyone {
		return Refuse(refusal.MayNotManageClubs, "")
	}
	return CheckName("name", club.Name)
}

func required(field Field) Problems {
	return Refuse(refusal.ValueRequired, field)
}

// CheckText refuses text that is blank, longer than limit UTF-16 units, or not Storable.
func CheckText(field Field, text string, limit int32) Problems {
	switch {
	case strings.TrimSpace(text) == "":
		return required(field)
	case utf16Length(text) > int(limit):
		return RefuseAt(refusal.TextTooLong, field, limit)
	}
	return checkStorable(field, text)
}

func checkStorable(field Field, text string) Problems {
	if !Storable(text) {
		return Refuse(refusal.TextNotStorable, field)
	}
	return nil
}

package account

import (
	"reflect"
	"strings"
	"time"

	"github.com/google/uuid"
)

// Optional tells apart a field that was left out, sent as null, or sent with a value.
type Optional[T any] struct {
	Sent  bool
	Value *T
}

// Set is a field sent with a value.
func Set[T any](value T) Optional[T] {
	return Optional[T]{Sent: true, Value: &value}
}

// or keeps the stored value when the field was left out, and clears it on null.
func (o Optional[T]) or(stored T) (value T) {
	switch {
	case !o.Sent:
		return stored
	case o.Value != nil:
		return *o.Value
	}
	return value
}

func (o Optional[T]) orPointer(stored *T) *T {
	if o.Sent {
		return o.Value
	}
	return stored
}

// Patch is what a caller asks to change in a Profile.
type Patch struct {
	ClubID                       Optional[uuid.UUID]
	FriendlyName                 Optional[string]
	NotificationEmail            Optional[string]
	PersonID                     Optional[uuid.UUID]
	Remarks                      Optional[string]
	UserName                     Optional[string]
	RoleIDs                      Optional[[]uuid.UUID]
	AccountState                 Optional[int32]
	LastPasswordChangeOn         Optional[time.Time]
	ForcePasswordChangeNextLogon Optional[bool]
	EmailConfirmed               Optional[bool]
	LanguageID                   Optional[int32]

	RoleEdit RoleEdit
}

// leaveOut relies on the patch's fields having the names of the API's, but for their case.
func (p *Patch) leaveOut(field Field) {
	isField := func(name string) bool { return strings.EqualFold(name, string(field)) }
	reflect.ValueOf(p).Elem().FieldByNameFunc(isField).SetZero()
}

// apply returns the patched profile, and the problems that validation could not find in it later:
// inputs that contradict each other, and nulls on numbers, which have no empty value.
func (p *Patch) apply(stored *Profile) (Profile, Problems) {
	roles := p.RoleIDs.or(stored.RoleIDs)
	problems := p.RoleEdit.check(p.RoleIDs.Sent)
	if problems == nil && p.RoleEdit.isSent() {
		roles = p.RoleEdit.apply(roles)
	}
	number := func(field Field, sent Optional[int32], stored int32) int32 {
		if sent.Sent && sent.Value == nil {
			problems = append(problems, required(field)...)
			return stored
		}
		return sent.or(stored)
	}
	patched := Profile{
		ClubID:                       p.ClubID.or(stored.ClubID),
		FriendlyName:                 patchText(p.FriendlyName, stored.FriendlyName),
		NotificationEmail:            patchText(p.NotificationEmail, stored.NotificationEmail),
		PersonID:                     p.PersonID.orPointer(stored.PersonID),
		Remarks:                      patchRemarks(p.Remarks, stored.Remarks),
		UserName:                     patchText(p.UserName, stored.UserName),
		RoleIDs:                      WithoutRepeats(roles),
		AccountState:                 number(AccountState, p.AccountState, stored.AccountState),
		LastPasswordChangeOn:         p.LastPasswordChangeOn.orPointer(stored.LastPasswordChangeOn),
		ForcePasswordChangeNextLogon: p.ForcePasswordChangeNextLogon.or(stored.ForcePasswordChangeNextLogon),
		EmailConfirmed:               p.EmailConfirmed.or(stored.EmailConfirmed),
		LanguageID:                   number(LanguageID, p.LanguageID, stored.LanguageID),
	}
	return patched, problems
}

func patchText(sent Optional[string], stored string) string {
	if text := sent.or(stored); !equalButForLineEnds(text, stored) {
		return text
	}
	return stored
}

func patchRemarks(sent Optional[string], stored *string) *string {
	text := ""
	if stored != nil {
		text = *stored
	}
	text = patchText(sent, text)
	if text == "" {
		return nil
	}
	return &text
}

// WithoutRepeats keeps the first of each id. The result is never nil.
func WithoutRepeats(ids []uuid.UUID) []uuid.UUID {
	unique := make([]uuid.UUID, 0, len(ids))
	seen := map[uuid.UUID]bool{}
	for _, id := range ids {
		if !seen[id] {
			seen[id] = true
			unique = append(unique, id)
		}
	}
	return unique
}

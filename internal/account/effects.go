package account

import (
	"reflect"
	"slices"

	"github.com/google/uuid"
)

// Effects is everything that must be stored with a list of changes, besides the users' rows and the history.
type Effects struct {
	// Endings are the tokens and links to revoke.
	Endings []Ending
	// UnblockedNames are the user names whose count of wrong passwords is reset.
	UnblockedNames []string
	// WithoutSecondFactor are the users whose second-factor key and recovery codes are deleted.
	WithoutSecondFactor []uuid.UUID
	// Erased are the users who lose their deliveries, and the personal values in their history.
	Erased []uuid.UUID
	// Unproved are the users who lose the proof of their address, because they are erased or someone else knows their password.
	Unproved []uuid.UUID
	// HandingOver are the changes for which the code of a handed-over link must be stored.
	HandingOver []*Change
	// Mailing are the changes whose Mail must be queued.
	Mailing []*Change
}

// Ending says how much of one kind of credential to revoke, and for which users. It stands for a cell of the table in endings.go.
type Ending struct {
	Credential Credential
	Extent     Extent
	UserIDs    []uuid.UUID
	// TokenIDs limit the ending to these tokens, or to the links made with them. It is nil if the extent names no specific tokens.
	TokenIDs []uuid.UUID
}

// AreNone reports whether there are no effects, so that only the users and the history need to be stored.
func (e Effects) AreNone() bool {
	return reflect.ValueOf(e).IsZero()
}

// EffectsOf returns the effects of the changes. It groups them by kind, so that storing them takes no more statements
// for a long list than for a short one.
func EffectsOf(changes []*Change) (effects Effects) {
	for _, change := range changes {
		id, events := change.After.ID, eventsOf(change)
		for _, happened := range events {
			effects.addEndings(endings[happened], change)
		}
		if change.liftsBlock || change.Action == PasswordChanged || change.Action == Deleted {
			effects.UnblockedNames = append(effects.UnblockedNames, change.After.UserName)
		}
		if change.Action == Erased || change.Sets(hasSecondFactor) && !change.After.HasSecondFactor {
			effects.WithoutSecondFactor = append(effects.WithoutSecondFactor, id)
		}
		if change.Action == Erased {
			effects.Erased = append(effects.Erased, id)
		}
		if change.Action == Erased || slices.Contains(events, givenPassword) {
			effects.Unproved = append(effects.Unproved, id)
		}
		if change.NewCode == HandedOver {
			effects.HandingOver = append(effects.HandingOver, change)
		}
		if change.Mail != nil {
			effects.Mailing = append(effects.Mailing, change)
		}
	}
	return effects
}

// addEndings adds what one event revokes for the change's user. Users with the same credential and extent share one Ending.
func (e *Effects) addEndings(ended endingRow, change *Change) {
	for credential := SignIns; credential <= AppSignIns; credential++ {
		extent, ends := ended[credential]
		tokenIDs, namesTokens := change.tokensOf(extent)
		if !ends || namesTokens && len(tokenIDs) == 0 {
			continue
		}
		i := slices.IndexFunc(e.Endings, func(known Ending) bool { return known.Credential == credential && known.Extent == extent })
		if i < 0 {
			i = len(e.Endings)
			e.Endings = append(e.Endings, Ending{Credential: credential, Extent: extent})
		}
		e.Endings[i].UserIDs = append(e.Endings[i].UserIDs, change.After.ID)
		e.Endings[i].TokenIDs = append(e.Endings[i].TokenIDs, tokenIDs...)
	}
}

// tokensOf returns the ids of the tokens that an extent covers in this change.
// namesTokens is false for an extent that is not about specific tokens, such as All.
func (c *Change) tokensOf(extent Extent) (ids []uuid.UUID, namesTokens bool) {
	switch extent {
	case OfTheToken:
		return []uuid.UUID{c.endedToken}, true
	case OfItsApps, OfAppsThatFollow:
		return c.endedAppSignIns, true
	}
	return nil, false
}

// Purposes returns the purposes of the link codes that the ending revokes, or nil if the ending is about tokens.
func (e Ending) Purposes() []Purpose {
	switch {
	case e.Credential == MailedLinks && e.Extent == Invitations:
		return []Purpose{Invitation}
	case e.Credential == MailedLinks:
		return []Purpose{Invitation, Reset, Spent}
	case e.Credential == AddressRequest:
		return []Purpose{NewAddress}
	case e.Credential == LinksFor || e.Credential == LinksBy:
		return []Purpose{HandedOver}
	}
	return nil
}

// MailKinds returns the kinds of queued mail that the ending cancels, since they would carry a code with one of its Purposes.
func (e Ending) MailKinds() []MailKind {
	isSpared := func(kind MailKind) bool { return !slices.Contains(e.Purposes(), kind.Purpose()) }
	return slices.DeleteFunc([]MailKind{InvitationMail, ResetMail, AddressRequestMail}, isSpared)
}

package account

import (
	"reflect"
	"slices"

	"github.com/google/uuid"
)

// Effects is all that is stored with some changes, beside their users and the history.
type Effects struct {
	Endings []Ending
	// UnblockedNames lose their count of wrong passwords.
	UnblockedNames []string
	// WithoutSecondFactor lose its key and the recovery codes.
	WithoutSecondFactor []uuid.UUID
	// Erased lose their deliveries, and the personal values in their history.
	Erased []uuid.UUID
	// Unproved lose the proof of their address: they are erased, or someone else knows their password.
	Unproved []uuid.UUID
	// HandingOver each store the code of a link.
	HandingOver []*Change
	// Mailing each queue their Mail.
	Mailing []*Change
}

// Ending is a cell of the table of endings, with the users whom it applies to.
type Ending struct {
	Credential Credential
	Extent     Extent
	UserIDs    []uuid.UUID
	// TokenIDs limit the ending to these tokens, or to their links. They are nil if the extent is not about certain tokens.
	TokenIDs []uuid.UUID
}

// AreNone reports whether the users and the history are all there is to store.
func (e Effects) AreNone() bool {
	return reflect.ValueOf(e).IsZero()
}

// EffectsOf gathers them by kind, so that storing them takes no more statements for a long list than for a short one.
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

func (e *Effects) addEndings(ended row, change *Change) {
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

// tokensOf returns the tokens that an extent stands for in this change, if it is about certain tokens.
func (c *Change) tokensOf(extent Extent) (ids []uuid.UUID, namesTokens bool) {
	switch extent {
	case OfTheToken:
		return []uuid.UUID{c.endedToken}, true
	case OfItsApps, OfAppsThatFollow:
		return c.endedAppSignIns, true
	}
	return nil, false
}

// Purposes are those of the codes that end. It is nil if the ending is about tokens.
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

// MailKinds are those of the queued mails that end, since they would carry such a code.
func (e Ending) MailKinds() []MailKind {
	isSpared := func(kind MailKind) bool { return !slices.Contains(e.Purposes(), kind.Purpose()) }
	return slices.DeleteFunc([]MailKind{InvitationMail, ResetMail, AddressRequestMail}, isSpared)
}

package db

import (
	"cmp"
	"context"
	"errors"
	"time"

	"github.com/google/uuid"

	"flsusers/db/internal/attempts"
	"flsusers/db/internal/codes"
	"flsusers/db/internal/deliveries"
	"flsusers/db/internal/factors"
	"flsusers/db/internal/history"
	"flsusers/db/internal/pg"
	"flsusers/db/internal/proofs"
	"flsusers/db/internal/retries"
	"flsusers/db/internal/securitylog"
	"flsusers/db/internal/tokens"
	"flsusers/db/internal/users"
	"flsusers/internal/account"
	"flsusers/internal/security"
)

// decisions are verified changes that are stored together, with what the rules never see.
type decisions struct {
	who     Credentials
	caller  account.Caller
	changes []*account.Change
	// passwordHashes go with the changes that set a password.
	passwordHashes map[uuid.UUID]string
	// newCode goes with a change that hands over a link.
	newCode string
	// sendsMail is false if there is nothing to send the changes' mails with.
	sendsMail bool
	// idsForRetry are what a second try is answered from, if that is not the changes' users.
	idsForRetry []uuid.UUID
	// events go into the security log, beside those that follow from the changes.
	events []security.Event
}

var errNeedsTransaction = errors.New("the change is more than one statement")

// commit stores users, history, effects, security events and the key for a retry.
// Every change to a user comes through here: a single one, a list, an import, a link's.
//
// Outside a transaction it can only take the short cut, and otherwise fails with errNeedsTransaction.
// A change that has Problems afterwards is stored, but its mail is not.
func (s *Store) commit(ctx context.Context, d decisions) error {
	writes, effects := d.writes(), d.effects()
	alerts := security.AlertsOf(d.caller, d.changes)
	if s.db.InTransaction() {
		return storeAll(ctx, s.db.OnBehalfOf(history.ActorID(d.caller)), d, writes, effects, alerts)
	}
	// Removing a system administrator always has an alert. Its guard needs a transaction's isolation anyway.
	if len(d.changes) > 1 || !effects.AreNone() || len(alerts) > 0 || len(d.events) > 0 {
		return errNeedsTransaction
	}
	key := d.who.keyOf(d.caller)
	switch {
	case len(writes) == 0 && key == nil:
		return nil
	case len(writes) == 0: // The key is stored all the same, or a later try could undo what others have done since.
		return errNeedsTransaction
	}
	writes[0].RetryKey = key
	return s.shared.updates.Store(ctx, s.db, writes[0])
}

// storeAll is commit in a transaction. The alerts come before the users, since they go to the administrators from before the change.
func storeAll(ctx context.Context, tx *pg.DB, d decisions, writes []users.Write, effects account.Effects, alerts []security.Alert) error {
	if d.idsForRetry == nil {
		d.idsForRetry = d.userIDs()
	}
	if err := retries.Add(ctx, tx, d.who.keyOf(d.caller), d.idsForRetry); err != nil {
		return err
	}
	if err := securitylog.QueueAlerts(ctx, tx, alerts...); err != nil {
		return err
	}
	if err := securitylog.AlertOfErasures(ctx, tx, effects.Erased); err != nil {
		return err
	}
	if err := users.Store(ctx, tx, writes); err != nil {
		return err
	}
	if err := storeEffects(ctx, tx, d, effects); err != nil {
		return err
	}
	return securitylog.Record(ctx, tx, append(security.EventsOf(d.changes), d.events...)...)
}

func (d decisions) userIDs() []uuid.UUID {
	ids := make([]uuid.UUID, len(d.changes))
	for i, change := range d.changes {
		ids[i] = change.After.ID
	}
	return ids
}

func (d decisions) writes() (writes []users.Write) {
	for _, change := range d.changes {
		if !change.Empty() {
			writes = append(writes, users.NewWrite(change, d.passwordHashes[change.After.ID], d.who.door, history.ActorID(d.caller)))
		}
	}
	return writes
}

func (d decisions) effects() account.Effects {
	if d.who.EndsTokensOfDisabled {
		for _, change := range d.changes {
			account.Harden(change)
		}
	}
	effects := account.EffectsOf(d.changes)
	if !d.sendsMail {
		effects.Mailing = nil
	}
	return effects
}

// storeEffects follows the write, and so sees a sign-in that won a user's row just before. In the same way,
// ending a token waits for the link that it is making, and ending a mail for the code that is being made for it.
func storeEffects(ctx context.Context, tx *pg.DB, d decisions, effects account.Effects) error {
	if err := tokens.End(ctx, tx, effects.Endings, d.who.tokenHash); err != nil {
		return err
	}
	if err := deliveries.End(ctx, tx, effects.Endings); err != nil {
		return err
	}
	if err := codes.End(ctx, tx, effects.Endings); err != nil {
		return err
	}
	if err := attempts.Forget(ctx, tx, nameHashes(effects.UnblockedNames)...); err != nil {
		return err
	}
	if err := factors.Drop(ctx, tx, effects.WithoutSecondFactor); err != nil {
		return err
	}
	if err := history.Erase(ctx, tx, effects.Erased); err != nil {
		return err
	}
	if err := deliveries.Erase(ctx, tx, effects.Erased); err != nil {
		return err
	}
	if err := securitylog.Erase(ctx, tx, effects.Erased); err != nil {
		return err
	}
	if err := proofs.Erase(ctx, tx, effects.Unproved); err != nil {
		return err
	}
	for _, change := range effects.HandingOver {
		if err := handOver(ctx, tx, d.who, change.After.ID, d.newCode); err != nil {
			return err
		}
	}
	return deliveries.Queue(ctx, tx, d.caller, effects.Mailing)
}

func nameHashes(names []string) (hashes [][]byte) {
	for _, name := range names {
		hashes = append(hashes, pg.HashOf(account.NameKey(name)))
	}
	return hashes
}

// handOver stores the code of a link that the maker passes on, and its record.
func handOver(ctx context.Context, tx *pg.DB, maker Credentials, userID uuid.UUID, secret string) (err error) {
	code := &codes.Code{Hash: pg.HashOf(secret), UserID: userID, Purpose: account.HandedOver}
	var tokenExpiry *time.Time
	if maker.tokenHash != nil {
		token, err := tokens.Hold(ctx, tx, maker.tokenHash)
		if token == nil {
			return cmp.Or(err, ErrUnauthenticated)
		}
		code.MakerID = uuid.NullUUID{UUID: token.UserID, Valid: true}
		code.TokenID, code.TokenKind = uuid.NullUUID{UUID: token.ID, Valid: true}, token.Kind
		code.MembersOnly = token.MembersOnly
		if token.Kind == account.APIToken || token.AppName != nil { // Either takes its links along when it ends.
			code.TokenKind, tokenExpiry = account.APIToken, token.ExpiresAt
		}
	}
	if code.DeliveryID, err = deliveries.RecordHandOver(ctx, tx, userID, code.MakerID, tokenExpiry); err != nil {
		return err
	}
	return codes.Add(ctx, tx, code)
}

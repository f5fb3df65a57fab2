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

// decisions are verified changes that are stored together, plus the data that the rules never see, such as password hashes.
type decisions struct {
	who     Credentials
	caller  account.Caller
	changes []*account.Change
	// passwordHashes has the new hash, by user id, for each change that sets a password.
	passwordHashes map[uuid.UUID]string
	// newCode is the link's secret code, if a change makes a link for the caller to hand over.
	newCode string
	// sendsMail is false if the changes' mails are not to be queued, as when the service has no way to send mail.
	sendsMail bool
	// idsForRetry are stored with the retry key, and a retry is answered with these users. The default is the changes' users.
	idsForRetry []uuid.UUID
	// events go into the security log, beside those that follow from the changes.
	events []security.Event
}

var errNeedsTransaction = errors.New("the change is more than one statement")

// commit stores users, history, effects, security events and the retry key.
// Every change to a user comes through here, whether from a single edit, a list, an import or a link.
//
// Outside a transaction, commit can only store what fits into the one statement of users.Shortcut. For anything else it fails with
// errNeedsTransaction. If a change's mail is over the rate limit, commit stores the change without the mail. commit then also
// reports that in the change's Problems, except for mails that are only notices.
func (s *Store) commit(ctx context.Context, d decisions) error {
	writes, effects := d.writes(), d.effects()
	alerts := security.AlertsOf(d.caller, d.changes)
	if s.db.InTransaction() {
		return storeAll(ctx, s.db.OnBehalfOf(history.ActorID(d.caller)), d, writes, effects, alerts)
	}
	// Removing a system administrator needs a transaction, because the trigger that protects the last one relies on its isolation
	// level. Such a change always raises an alert, so len(alerts) > 0 covers it.
	if len(d.changes) > 1 || !effects.AreNone() || len(alerts) > 0 || len(d.events) > 0 {
		return errNeedsTransaction
	}
	key := d.who.retryKeyFor(d.caller)
	switch {
	case len(writes) == 0 && key == nil:
		return nil
	case len(writes) == 0: // Store the key although nothing changes, or a retry could overwrite what others have done since.
		return errNeedsTransaction
	}
	writes[0].RetryKey = key
	return s.shared.updates.Store(ctx, s.db, writes[0])
}

// storeAll does the work of commit in a transaction. It queues the alerts before it writes the users, because alerts go to those
// who were administrators before the change.
func storeAll(ctx context.Context, tx *pg.DB, d decisions, writes []users.Write, effects account.Effects, alerts []security.Alert) error {
	if d.idsForRetry == nil {
		d.idsForRetry = d.userIDs()
	}
	if err := retries.Add(ctx, tx, d.who.retryKeyFor(d.caller), d.idsForRetry); err != nil {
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

// storeEffects stores what follows from the changes, such as revoked tokens and links, erased data, and new links and mail.
//
// Call it after writing the users. That write waits for any sign-in that has locked the row, so the sign-in's new token is revoked
// too. Likewise, links are revoked after tokens and mails. Revoking a token and cancelling a mail both wait for transactions that
// are creating links, so those new links are revoked too.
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
		if err := storeHandedOverLink(ctx, tx, d.who, change.After.ID, d.newCode); err != nil {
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

// storeHandedOverLink stores the code of a link that its maker passes on to the user, and records the link as a delivery.
func storeHandedOverLink(ctx context.Context, tx *pg.DB, maker Credentials, userID uuid.UUID, secret string) (err error) {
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
		if token.Kind == account.APIToken || token.AppName != nil { // Links made with such a token end when the token does.
			code.TokenKind, tokenExpiry = account.APIToken, token.ExpiresAt
		}
	}
	if code.DeliveryID, err = deliveries.RecordHandOver(ctx, tx, userID, code.MakerID, tokenExpiry); err != nil {
		return err
	}
	return codes.Add(ctx, tx, code)
}

package db

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"flsusers/internal/account"
)

var (
	endingTokens = []account.Action{account.PasswordChanged, account.Deleted, account.SignedOut}
	liftingBlock = []account.Action{account.PasswordChanged, account.Deleted, account.Unblocked}
)

// endsTokens includes an activation, since the user may have been disabled by an import or without --harden.
func endsTokens(who Credentials, change *account.Change) bool {
	if who.EndsTokensOfDisabled && change.ChangesActivity() {
		return true
	}
	return slices.Contains(endingTokens, change.Action) || change.AddsSecondFactor()
}

// endAccess ends the tokens and links and forgets the wrong guesses, as far as the changes ask for that. They all have one action.
// It follows the write, and so sees a sign-in that won a user's row just before.
func (s *Store) endAccess(ctx context.Context, who Credentials, changes ...*account.Change) error {
	var ids []uuid.UUID
	var nameHashes [][]byte
	for _, change := range changes {
		if endsTokens(who, change) {
			ids = append(ids, change.After.ID)
		}
		if slices.Contains(liftingBlock, change.Action) {
			nameHashes = append(nameHashes, hashOf(account.NameKey(change.After.UserName)))
		}
	}
	if ids != nil {
		var kept []byte
		if changes[0].Action == account.PasswordChanged || changes[0].AddsSecondFactor() {
			kept = who.tokenHash
		}
		if err := s.endTokens(ctx, ids, kept, changes[0].KeepsAPITokens); err != nil {
			return err
		}
		if err := s.voidLinks(ctx, ids); err != nil {
			return err
		}
	}
	if nameHashes == nil {
		return nil
	}
	return s.forgetAttempts(ctx, nameHashes...)
}

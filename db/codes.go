package db

import (
	"context"
	"slices"
	"time"

	"github.com/google/uuid"
	"github.com/uptrace/bun"

	"flsusers/internal/account"
)

// codeRow is the code in a link.
type codeRow struct {
	bun.BaseModel `bun:"table:codes"`

	Hash      []byte `bun:",pk"`
	UserID    uuid.UUID
	Purpose   account.Purpose
	ExpiresAt time.Time
	// MakerID is who handed the link over.
	MakerID uuid.NullUUID
	// DeliveryID is 0 for a code from an older binary.
	DeliveryID int64 `bun:",nullzero"`
}

// CodeUse is a change that the holder of a code asks for.
type CodeUse struct {
	Edit
	Code string
	// Purposes are those that allow it.
	Purposes []account.Purpose
	// Decide takes the place of the Edit's.
	Decide func(user *account.User, purpose account.Purpose) account.Change
}

// CheckCode returns a good code's purpose, without using it up. A refusal is an error of type account.Problems.
func (s *Store) CheckCode(ctx context.Context, use CodeUse) (account.Purpose, error) {
	code, _, err := s.findCode(ctx, use)
	return code.Purpose, err
}

func (s *Store) findCode(ctx context.Context, use CodeUse) (*codeRow, *account.User, error) {
	code := &codeRow{Hash: hashOf(use.Code)}
	err := s.NewSelect().Model(code).ExcludeColumn("expires_at").WherePK().
		Where("user_id = ?", use.UserID).Where("expires_at > now()").Scan(ctx)
	if err != nil {
		return code, nil, noRowsMeans(err, account.BadCode())
	}
	users, err := s.UsersByID(ctx, []uuid.UUID{code.UserID, code.MakerID.UUID})
	if err != nil {
		return code, nil, err
	}
	user := users[code.UserID]
	hasLostItsMaker := code.MakerID.Valid && !account.MayHandOver(users[code.MakerID.UUID], user)
	if hasLostItsMaker || !slices.Contains(use.Purposes, code.Purpose) {
		return code, nil, account.BadCode()
	}
	return code, user, nil
}

// UseCode makes the change as the code's user. The user's lock lets one of several uses win.
func (s *Store) UseCode(ctx context.Context, who Credentials, use CodeUse) (change account.Change, err error) {
	withoutToken := Credentials{door: who.door}
	err = s.withUserLocked(ctx, use.UserID, func(tx *Store) error {
		code, user, err := tx.findCode(ctx, use)
		if err != nil {
			return err
		}
		if change, err = tx.decideWith(ctx, code, user, use); err != nil {
			return err
		}
		if err := tx.commit(ctx, withoutToken, user.AsCaller(), &change, use.Edit); err != nil || change.AwaitsPassword {
			return err
		}
		return tx.finishCode(ctx, code, &change)
	})
	return change, err
}

func (s *Store) decideWith(ctx context.Context, code *codeRow, user *account.User, use CodeUse) (account.Change, error) {
	if code.Purpose == account.NewAddress {
		request := &deliveryRow{ID: code.DeliveryID}
		err := s.NewSelect().Model(request).Column("address").WherePK().Scan(ctx)
		return account.ConfirmNewAddress(user, request.Address), err
	}
	change := use.Decide(user, code.Purpose)
	if len(change.Problems) > 0 {
		return change, change.Problems
	}
	return change, nil
}

// finishCode records that a code has done its work. A new password or address has voided it with all others,
// so it is put back, good only for a repeat of the same request.
func (s *Store) finishCode(ctx context.Context, code *codeRow, change *account.Change) error {
	if err := s.markUsed(ctx, code.DeliveryID); err != nil {
		return err
	}
	switch {
	case change.Action == account.PasswordChanged:
		code.Purpose = account.Spent
	case !change.Sets(account.NotificationEmail):
		return nil
	}
	return s.insertCode(ctx, code)
}

// handOver stores the code of a link that the caller passes on, and its record.
func (s *Store) handOver(ctx context.Context, maker Credentials, userID uuid.UUID, secret string) error {
	makerID, err := s.holdToken(ctx, maker)
	if err != nil {
		return err
	}
	record := &deliveryRow{UserID: userID, Mail: account.Mail{Kind: account.PasswordLink}, State: account.DeliveryHandedOver, ActorID: makerID}
	if _, err := s.NewInsert().Model(record).Value("expires_at", "?", fromNow(account.HandedOver.Lifetime())).Exec(ctx); err != nil {
		return err
	}
	return s.insertCode(ctx, &codeRow{Hash: hashOf(secret), UserID: userID, Purpose: account.HandedOver, MakerID: makerID, DeliveryID: record.ID})
}

// insertCode needs the user's lock, so that a change that voids codes comes wholly before or after.
func (s *Store) insertCode(ctx context.Context, code *codeRow) error {
	return errorOf(s.NewInsert().Model(code).Value("expires_at", "?", fromNow(code.Purpose.Lifetime())).Exec(ctx))
}

// voidLinks voids the handed-over links to the users' accounts. Those that were made from them go too, since a thief may have made them.
func (s *Store) voidLinks(ctx context.Context, userIDs []uuid.UUID) error {
	links := s.NewDelete().Model((*codeRow)(nil)).Where("purpose = ?", account.HandedOver).
		Where("user_id IN (?0) OR maker_id IN (?0)", bun.List(userIDs))
	return errorOf(links.Exec(ctx))
}

package db

import (
	"context"
	"time"

	"github.com/google/uuid"
	"github.com/uptrace/bun"

	"flsusers/internal/account"
	"flsusers/internal/totp"
)

// secondFactorRow holds a secret, so that and the recovery codes are always bound.
type secondFactorRow struct {
	bun.BaseModel `bun:"table:second_factors,alias:f"`

	UserID uuid.UUID `bun:",pk"`
	Secret string
	// BegunBy is the hash of the session's token.
	BegunBy []byte
}

// BeginSecondFactor returns the secret for the caller, who is the user. A session gets the same one each time, so that a second tab spoils nothing.
func (s *Store) BeginSecondFactor(ctx context.Context, who Credentials, userID uuid.UUID) (secret string, err error) {
	err = s.withUserLocked(ctx, userID, func(tx *Store) error {
		if _, _, err := tx.tryChange(ctx, who, Edit{UserID: userID, Decide: account.TurnOnSecondFactor, DryRun: true}); err != nil {
			return err
		}
		return tx.NewInsert().Model(&secondFactorRow{}).Value("user_id", "$1").Value("secret", "$2").Value("begun_by", "$3").
			On("CONFLICT (user_id) DO UPDATE").Set("begun_by = excluded.begun_by").
			Set("secret = CASE WHEN f.begun_by = excluded.begun_by THEN f.secret ELSE excluded.secret END").Returning("secret").
			Conn(tx.bind("begin second factor", userID, totp.NewSecret(), who.tokenHash)).Scan(ctx, &secret)
	})
	return secret, err
}

// ConfirmSecondFactor makes the edit, which turns it on, if the code is right. A refusal is an error of type account.Problems.
func (s *Store) ConfirmSecondFactor(ctx context.Context, who Credentials, edit Edit, code string, recoveryCodes []string) error {
	var hashes [][]byte
	for _, recovery := range recoveryCodes {
		hashes = append(hashes, hashOf(totp.Plain(recovery)))
	}
	return s.withUserLocked(ctx, edit.UserID, func(tx *Store) error {
		if _, _, err := tx.tryChange(ctx, who, edit); err != nil {
			return err
		}
		row := &secondFactorRow{UserID: edit.UserID}
		if err := tx.NewSelect().Model(row).WherePK().Where("begun_by = ?", who.tokenHash).Scan(ctx); err != nil {
			return noRowsMeans(err, account.SecondFactorNotBegun())
		}
		if err := tx.UseSecondFactor(ctx, edit.UserID, code); err != nil {
			return err
		}
		return errorOf(tx.NewUpdate().Model((*secondFactorRow)(nil)).Set("recovery_hashes = $2").Where("user_id = $1").
			Conn(tx.bind("keep recovery codes", edit.UserID, hashes)).Exec(ctx))
	})
}

// UseSecondFactor uses up an app's code or a recovery code. Of several uses at once, one wins. A refusal is an error of type account.Problems.
func (s *Store) UseSecondFactor(ctx context.Context, userID uuid.UUID, code string) error {
	row := &secondFactorRow{UserID: userID}
	if err := s.NewSelect().Model(row).WherePK().Scan(ctx); err != nil {
		return noRowsMeans(err, account.WrongCode())
	}
	step, hash := totp.StepOf(code, row.Secret, time.Now()), hashOf(totp.Plain(code))
	err := s.inTx(ctx, func(tx *Store) error {
		return tx.NewUpdate().Model((*secondFactorRow)(nil)).
			Set("last_step = greatest(last_step, $2), recovery_hashes = array_remove(recovery_hashes, $3)").
			Where("user_id = $1 AND (last_step < $2 OR $3 = ANY (recovery_hashes))").Returning("last_step").
			Conn(tx.bind("use second factor", userID, step, hash)).Scan(ctx, &step)
	})
	return noRowsMeans(err, account.WrongCode())
}

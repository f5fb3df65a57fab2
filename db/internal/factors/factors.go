// Package factors stores the users' second factors: the keys of authenticator apps, and the hashes of recovery codes.
// Both are secret, and so are always sent as bound parameters.
package factors

import (
	"bytes"
	"context"
	"slices"
	"time"

	"github.com/google/uuid"
	"github.com/uptrace/bun"

	"flsusers/db/internal/pg"
	"flsusers/db/internal/securitylog"
	"flsusers/internal/account"
	"flsusers/internal/security"
	"flsusers/internal/totp"
)

type factorRow struct {
	bun.BaseModel `bun:"table:second_factors,alias:f"`

	UserID uuid.UUID `bun:",pk"`
	Secret string
	// BegunBy is the hash of the token of the session that began the setup.
	BegunBy []byte
}

// Begin starts the setup of a second factor, and returns the new secret. The same session gets the same secret each time,
// so that opening a second tab does not invalidate the first.
func Begin(ctx context.Context, tx *pg.DB, userID uuid.UUID, tokenHash []byte) (secret string, err error) {
	err = tx.NewInsert().Model(&factorRow{}).Value("user_id", "$1").Value("secret", "$2").Value("begun_by", "$3").
		On("CONFLICT (user_id) DO UPDATE").Set("begun_by = excluded.begun_by").
		Set("secret = CASE WHEN f.begun_by = excluded.begun_by THEN f.secret ELSE excluded.secret END").Returning("secret").
		Conn(tx.Bind("begin second factor", userID, totp.NewSecret(), tokenHash)).Scan(ctx, &secret)
	return secret, err
}

// Confirm finishes the setup. It checks that this session began it and that the code is right, and then stores the recovery codes.
// A refusal is an error of type account.Problems.
func Confirm(ctx context.Context, tx *pg.DB, userID uuid.UUID, tokenHash []byte, code string, recoveryCodes []string) error {
	if err := tx.NewSelect().Model(&factorRow{UserID: userID}).WherePK().Where("begun_by = ?", tokenHash).Scan(ctx); err != nil {
		return pg.NoRowsMeans(err, account.SecondFactorNotBegun())
	}
	if err := Use(ctx, tx, userID, code); err != nil {
		return err
	}
	return KeepCodes(ctx, tx, userID, recoveryCodes)
}

// CodesLeft counts the user's unused recovery codes.
func CodesLeft(ctx context.Context, db *pg.DB, userID uuid.UUID) (count int32, err error) {
	err = db.NewSelect().Model(&factorRow{UserID: userID}).ColumnExpr("cardinality(recovery_hashes)").WherePK().Scan(ctx, &count)
	return count, pg.NoRowsMeans(err, nil)
}

// HasCodes tells for each text whether it is one of the user's unused recovery codes.
func HasCodes(ctx context.Context, db *pg.DB, userID uuid.UUID, texts []string) ([]bool, error) {
	var unused [][]byte
	err := db.NewSelect().Model(&factorRow{UserID: userID}).ColumnExpr("unnest(recovery_hashes)").WherePK().Scan(ctx, &unused)
	found := make([]bool, len(texts))
	for i, text := range texts {
		hash := pg.HashOf(totp.Plain(text))
		found[i] = slices.ContainsFunc(unused, func(stored []byte) bool { return bytes.Equal(stored, hash) })
	}
	return found, err
}

// KeepCodes replaces the user's recovery codes.
func KeepCodes(ctx context.Context, tx *pg.DB, userID uuid.UUID, recoveryCodes []string) error {
	var hashes [][]byte
	for _, recovery := range recoveryCodes {
		hashes = append(hashes, pg.HashOf(totp.Plain(recovery)))
	}
	_, err := tx.NewUpdate().Model((*factorRow)(nil)).Set("recovery_hashes = $2").Where("user_id = $1").
		Conn(tx.Bind("keep recovery codes", userID, hashes)).Exec(ctx)
	if err != nil {
		return err
	}
	return securitylog.Record(ctx, tx, security.RecoveryCodesCreated.By(userID))
}

// DropCodes removes the user's recovery codes, but keeps the authenticator's key.
func DropCodes(ctx context.Context, tx *pg.DB, userID uuid.UUID) error {
	return pg.ErrorOf(tx.NewUpdate().Model(&factorRow{UserID: userID}).Set("recovery_hashes = '{}'").WherePK().Exec(ctx))
}

// Use checks a code from the authenticator app, or a recovery code, and marks it as used.
// If several requests send the same code at once, only one succeeds. A refusal is an error of type account.Problems.
func Use(ctx context.Context, db *pg.DB, userID uuid.UUID, code string) error {
	row := &factorRow{UserID: userID}
	if err := db.NewSelect().Model(row).WherePK().Scan(ctx); err != nil {
		return pg.NoRowsMeans(err, account.WrongCode())
	}
	step, hash := totp.StepOf(code, row.Secret, time.Now()), pg.HashOf(totp.Plain(code))
	err := db.InTx(ctx, func(tx *pg.DB) error {
		err := tx.NewUpdate().Model((*factorRow)(nil)).
			Set("last_step = greatest(last_step, $2), recovery_hashes = array_remove(recovery_hashes, $3)").
			Where("user_id = $1 AND (last_step < $2 OR $3 = ANY (recovery_hashes))").Returning("last_step").
			Conn(tx.Bind("use second factor", userID, step, hash)).Scan(ctx, new(int64))
		if isAppsCode := step > 0; err != nil || isAppsCode {
			return err
		}
		return securitylog.Record(ctx, tx, security.RecoveryCodeUsed.By(userID))
	})
	return pg.NoRowsMeans(err, account.WrongCode())
}

// Drop removes the users' keys and recovery codes.
func Drop(ctx context.Context, tx *pg.DB, userIDs []uuid.UUID) error {
	if len(userIDs) == 0 {
		return nil
	}
	return pg.ErrorOf(tx.NewDelete().Model((*factorRow)(nil)).Where("user_id IN (?)", bun.List(userIDs)).Exec(ctx))
}

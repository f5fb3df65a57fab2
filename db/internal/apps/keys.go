package apps

import (
	"context"

	"flsusers/db/internal/pg"
	"flsusers/db/internal/securitylog"
	"flsusers/internal/app"
	"flsusers/internal/security"
)

// Keys returns the signing keys: first the current key, then the next key, and then the retired keys.
// It creates the current and the next key if they are missing.
func (t Table) Keys(ctx context.Context) ([]app.Key, error) {
	keys, err := readKeys(ctx, t.DB)
	if err != nil || len(keys) > 1 {
		return keys, err
	}
	if err := t.addKeys(ctx, "false"); err != nil {
		return nil, err
	}
	return readKeys(ctx, t.DB)
}

// ReplaceKey retires the current signing key. The next key takes its place, and a new next key is created.
func (t Table) ReplaceKey(ctx context.Context) error {
	return t.DB.InTx(ctx, func(tx *pg.DB) error {
		if err := (Table{tx}).addKeys(ctx, "number = (SELECT min(number) FROM signing_keys WHERE retired_at IS NULL)"); err != nil {
			return err
		}
		return securitylog.Record(ctx, tx, security.Event{Kind: security.SigningKeyReplaced})
	})
}

// readKeys reads the keys in the order that Keys promises. A retired key stays published for an hour, which is much longer
// than its ID tokens are valid. It is returned, unpublished, for as long as one of those tokens can still identify a sign-in.
func readKeys(ctx context.Context, db *pg.DB) (keys []app.Key, err error) {
	err = db.NewRaw(`SELECT id, private_key, (retired_at > now() - interval '1 hour') IS NOT FALSE AS is_published FROM signing_keys
		WHERE (retired_at > now() - make_interval(secs => $1)) IS NOT FALSE ORDER BY retired_at IS NOT NULL, number`).
		Conn(db.Bind("read signing keys", app.SignInLifetime.Seconds())).Scan(ctx, &keys)
	return keys, err
}

// addKeys retires the keys that match the SQL condition retireWhere, and then creates keys until two are unretired.
func (t Table) addKeys(ctx context.Context, retireWhere string) error {
	return t.DB.InTx(ctx, func(tx *pg.DB) error {
		if err := tx.Lock(ctx, "signing keys"); err != nil {
			return err
		}
		if err := tx.Run(ctx, "retire key", "UPDATE signing_keys SET retired_at = now() WHERE "+retireWhere); err != nil {
			return err
		}
		count, err := tx.NewSelect().Table("signing_keys").Where("retired_at IS NULL").Count(ctx)
		for ; err == nil && count < 2; count++ {
			key := app.NewKey()
			err = tx.Run(ctx, "add key", "INSERT INTO signing_keys (id, private_key) VALUES ($1, $2)", key.ID, key.PrivateKey)
		}
		return err
	})
}

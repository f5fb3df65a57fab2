package apps

import (
	"context"

	"flsusers/db/internal/pg"
	"flsusers/db/internal/securitylog"
	"flsusers/internal/app"
	"flsusers/internal/security"
)

// Keys returns the signing one first, then the next one, and then those that were retired. It makes those that are missing.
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

// ReplaceKey retires the signing one. The next one takes its place.
func (t Table) ReplaceKey(ctx context.Context) error {
	return t.DB.InTx(ctx, func(tx *pg.DB) error {
		if err := (Table{tx}).addKeys(ctx, "number = (SELECT min(number) FROM signing_keys WHERE retired_at IS NULL)"); err != nil {
			return err
		}
		return securitylog.Record(ctx, tx, security.Event{Kind: security.SigningKeyReplaced})
	})
}

// readKeys publishes a retired key for much longer than its ID tokens are valid, and keeps it while they can still name a sign-in.
func readKeys(ctx context.Context, db *pg.DB) (keys []app.Key, err error) {
	err = db.NewRaw(`SELECT id, private_key, (retired_at > now() - interval '1 hour') IS NOT FALSE AS is_published FROM signing_keys
		WHERE (retired_at > now() - make_interval(secs => $1)) IS NOT FALSE ORDER BY retired_at IS NOT NULL, number`).
		Conn(db.Bind("read signing keys", app.SignInLifetime.Seconds())).Scan(ctx, &keys)
	return keys, err
}

func (t Table) addKeys(ctx context.Context, retired string) error {
	return t.DB.InTx(ctx, func(tx *pg.DB) error {
		if err := tx.Lock(ctx, "signing keys"); err != nil {
			return err
		}
		if err := tx.Run(ctx, "retire key", "UPDATE signing_keys SET retired_at = now() WHERE "+retired); err != nil {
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

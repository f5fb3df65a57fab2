package securitylog

import (
	"context"
	"time"

	"flsusers/db/internal/pg"
	"flsusers/internal/security"
)

// RecordBackup records a backup that has succeeded.
func RecordBackup(ctx context.Context, db *pg.DB) error {
	return db.InTx(ctx, func(tx *pg.DB) error {
		if err := Record(ctx, tx, security.Event{Kind: security.BackupMade}); err != nil {
			return err
		}
		return tx.Run(ctx, "note backup", "UPDATE installation SET last_backup_at = now()")
	})
}

// LastBackup returns the time of the last backup, or nil if there has been none, and whether the next backup is overdue.
func LastBackup(ctx context.Context, db *pg.DB) (at *time.Time, isOverdue bool, err error) {
	err = db.NewRaw("SELECT last_backup_at, (last_backup_at < now() - make_interval(secs => $1)) IS TRUE FROM installation").
		Conn(db.Bind("read last backup", security.BackupPatience.Seconds())).Scan(ctx, &at, &isOverdue)
	return pg.InUTC(at), isOverdue, err
}

package users

import (
	"context"
	"strconv"
	"strings"
	"sync"
	"time"

	"flsusers/db/internal/connect"
	"flsusers/db/internal/pg"
	"flsusers/internal/account"
)

// Shortcut is the fast path for an update without effects. It needs no explicit transaction, and batches the updates of
// concurrent requests into one statement.
type Shortcut struct {
	mu sync.Mutex
	// statements caches a shared statement for each set of changed columns, with and without a retry key.
	statements map[string]*pg.Shared[Write, time.Time]
}

// withoutWaiting is the SQL condition that keeps one update from blocking its batch. It skips the update unless the user's lock
// is free. It also sets a short timeout for any other lock, such as the lock on a name that an open transaction has taken.
var withoutWaiting = "pg_try_advisory_xact_lock(" + lockKey("w.id") + ") AND (SELECT set_config('lock_timeout', '20ms', true)) <> ''"

// longestSharedText is the most bytes of text that a batched update may have. Long remarks would slow down the other updates in
// the batch, and the batches behind it.
const longestSharedText = 64 << 10

// Store writes one update and its history. It returns a LostRaceError if the user has changed since it was read, or if the write
// would have to wait for a lock or would slow down others. The caller should then retry in a transaction.
func (s *Shortcut) Store(ctx context.Context, db *pg.DB, w Write) error {
	if entry := (account.HistoryEntry{Fields: w.change.Fields}); entry.TextSize() > longestSharedText {
		return &LostRaceError{w.ID}
	}
	statement := s.statementFor(db, w)
	writtenAt, err := statement.Do(ctx, db, w)
	if shouldRetryUnbatched(err) {
		writtenAt, err = statement.Alone(ctx, db, w)
	}
	switch {
	case pg.HasClass(err, pg.RolledBack, pg.LockTimeout):
		return &LostRaceError{w.ID}
	case err != nil:
		return explain(err, w.change)
	}
	return w.applyResult(writtenAt)
}

// shouldRetryUnbatched reports whether an update whose batch has failed may succeed on its own. That is so if another update in
// the batch may have caused the error, or if the host has turned read-only, since the next connection goes to another host.
// After any of these errors, nothing was written.
func shouldRetryUnbatched(err error) bool {
	return pg.HasClass(err, pg.BadData, pg.ConstraintViolated, pg.RolledBack, pg.TooLarge, pg.LockTimeout, connect.ReadOnly)
}

// statementFor returns the shared statement for writes with the same columns as w, and builds it on first use.
func (s *Shortcut) statementFor(db *pg.DB, w Write) *pg.Shared[Write, time.Time] {
	key := strconv.FormatBool(w.RetryKey != nil) + strings.Join(w.columnNames(), " ")
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.statements == nil {
		s.statements = map[string]*pg.Shared[Write, time.Time]{}
	}
	if s.statements[key] == nil {
		statement := updateStatement([]Write{w}, withoutWaiting)
		s.statements[key] = pg.Share(db, "write user", func(ctx context.Context, db *pg.DB, writes []Write) ([]time.Time, error) {
			return runUpdate(ctx, db, statement, writes)
		})
	}
	return s.statements[key]
}

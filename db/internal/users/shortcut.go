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

// Shortcut stores an update without a transaction of its own, in one statement with those of concurrent requests.
type Shortcut struct {
	mu sync.Mutex
	// statements holds one for each set of columns, with and without a key.
	statements map[string]*pg.Shared[Write, time.Time]
}

// withoutWaiting keeps one change from holding up a shared statement. It takes the user's lock only if that is free,
// and gives up on any other lock, such as that on a name which an open transaction has taken.
var withoutWaiting = "pg_try_advisory_xact_lock(" + lockKey("w.id") + ") AND (SELECT set_config('lock_timeout', '20ms', true)) <> ''"

// longestSharedText keeps long remarks out of a shared statement, which they would slow down for everyone in it and behind it.
const longestSharedText = 64 << 10

// Store waits for nobody, and holds up nobody. If it would have to, the error is a LostRaceError.
func (s *Shortcut) Store(ctx context.Context, db *pg.DB, w Write) error {
	if entry := (account.HistoryEntry{Fields: w.change.Fields}); entry.TextSize() > longestSharedText {
		return &LostRaceError{w.ID}
	}
	statement := s.statementFor(db, w)
	writtenAt, err := statement.Do(ctx, db, w)
	if mayPassAlone(err) {
		writtenAt, err = statement.Alone(ctx, db, w)
	}
	switch {
	case pg.HasClass(err, pg.RolledBack, pg.LockTimeout):
		return &LostRaceError{w.ID}
	case err != nil:
		return explain(err, w.change)
	}
	return w.settle(writtenAt)
}

// mayPassAlone knows the errors with which one change can fail a whole shared statement, and that of
// a host that has turned read-only, after which the next connection goes to another. Nothing was written.
func mayPassAlone(err error) bool {
	return pg.HasClass(err, pg.BadData, pg.ConstraintViolated, pg.RolledBack, pg.TooLarge, pg.LockTimeout, connect.ReadOnly)
}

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

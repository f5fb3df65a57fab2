package deliveries

import (
	"context"
	"strings"

	"flsusers/db/internal/pg"
	"flsusers/internal/account"
)

// A reply seldom says whose fault it is, so the other mails tell. Tries are compared by when they began, since several run at once.

const (
	wasTaken = "state IN ('SENT', 'USED') AND tried_at IS NOT NULL"
	// withLastTaken gives a mail, as d, the time of the last one that got through, as taken.at.
	withLastTaken = " FROM deliveries AS d, (SELECT coalesce(max(tried_at), 'epoch') AS at FROM deliveries WHERE " + wasTaken +
		") AS taken WHERE d.id = $1"
	otherQueued = "SELECT FROM deliveries WHERE state = 'QUEUED' AND id <> d.id"
	// recovered have got through after a failure of their own. That shows that the trouble was ours, and so clears the doubt about d.
	recovered = "SELECT FROM deliveries WHERE " + wasTaken + " AND tried_at > d.doubted_at AND doubted_at IS NOT NULL"
	// doubtedSince takes a reply's code. It is the time of the first such failure that has not been cleared.
	doubtedSince = "CASE WHEN d.doubted_code = ? AND NOT EXISTS (" + recovered + ") THEN d.doubted_at ELSE d.tried_at END"
	// failingToo have begun to fail since the last one got through.
	failingToo = otherQueued + " AND doubted_at > taken.at"
)

// codeOf is the number with which a reason starts, if it is a server's reply.
func codeOf(reason string) string {
	code, _, _ := strings.Cut(reason, " ")
	return code
}

// HasFailedLike reports whether the doubt about the mail comes from the same kind of reply.
func (m *QueuedMail) HasFailedLike(reason string) bool {
	return m.DoubtedCode == codeOf(reason)
}

// WasOvertaken reports whether a mail that has just failed again is itself the cause: another has got through since it first failed.
//
// A limit by the hour looks like that too, and would cost the rest of the queue. So it does not count if others have begun
// to fail as well, or if one has got through that had failed before.
func WasOvertaken(ctx context.Context, db *pg.DB, mail *QueuedMail) (isItsOwn bool) {
	const mayBeALimit = "(EXISTS (" + failingToo + ") OR EXISTS (" + recovered + "))"
	err := db.NewRaw("SELECT (taken.at > d.doubted_at) IS TRUE AND NOT "+mayBeALimit+withLastTaken).
		Conn(db.Bind("weigh a failure", mail.ID)).Scan(ctx, &isItsOwn)
	return err == nil && isItsOwn
}

// failuresInARow make a trouble ours, however many mails are still to be tried.
const failuresInARow = 10

// fewestFailures are needed for that where none is left to try. One full mailbox says nothing about us, but three in a row do.
var fewestFailures = map[account.MailOutcome]int{account.MailDoubted: 1, account.MailDeferred: 3}

// noneGetsThrough reports whether it is time to stop trying others, after a mail has failed.
func noneGetsThrough(ctx context.Context, db *pg.DB, mail *QueuedMail, outcome account.MailOutcome) (isOurs bool, err error) {
	const (
		failed  = otherQueued + " AND greatest(doubted_at, put_off_since) > taken.at"
		mayTell = otherQueued + " AND put_off_since IS NULL AND (doubted_at > taken.at) IS NOT TRUE"
	)
	var others int
	var isNoneLeft bool
	err = db.NewRaw(`SELECT (SELECT count(*) FROM (`+failed+` LIMIT $2) AS others), NOT EXISTS (`+mayTell+`)`+
		withLastTaken+" AND taken.at < d.tried_at").
		Conn(db.Bind("weigh the failures", mail.ID, failuresInARow)).Scan(ctx, &others, &isNoneLeft)
	failures := others + 1
	return failures >= failuresInARow || isNoneLeft && failures >= fewestFailures[outcome], pg.NoRowsMeans(err, nil)
}

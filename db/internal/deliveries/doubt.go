package deliveries

import (
	"context"

	"flsusers/db/internal/pg"
)

// A reply seldom says whose fault it is, so the other mails tell. Tries are compared by when they began, since several run at once.

const (
	wasTaken = "state IN ('SENT', 'USED') AND tried_at IS NOT NULL"
	// withLastTaken gives a mail, as d, the time of the last one that got through, as taken.at.
	withLastTaken = " FROM deliveries AS d, (SELECT coalesce(max(tried_at), 'epoch') AS at FROM deliveries WHERE " + wasTaken +
		") AS taken WHERE d.id = $1"
	// otherWaiting leaves out those that are known to be put off on their own account.
	otherWaiting = "SELECT FROM deliveries WHERE state = 'QUEUED' AND id <> d.id AND put_off_since IS NULL"
	// recovered have got through after a failure of their own. That shows that the trouble was ours, and so clears the doubt about d.
	recovered = "SELECT FROM deliveries WHERE " + wasTaken + " AND tried_at > d.doubted_at AND doubted_at IS NOT NULL"
	// doubtedSince is the time of the first failure that has not been cleared.
	doubtedSince = "CASE WHEN d.doubted_at IS NULL OR EXISTS (" + recovered + ") THEN d.tried_at ELSE d.doubted_at END"
	failingToo   = otherWaiting + " AND doubted_at > taken.at"
)

// WasOvertaken reports whether a mail that has just failed again is itself the cause: another has got through since it first failed.
//
// A limit by the hour looks like that too, and would cost the rest of the queue. So while others wait, it does not count
// if they have begun to fail as well, or if one has got through that had failed before.
func WasOvertaken(ctx context.Context, db *pg.DB, mail *QueuedMail) (isItsOwn bool) {
	err := db.NewRaw(`SELECT (taken.at > d.doubted_at) IS TRUE
		AND (NOT EXISTS (`+otherWaiting+`) OR NOT EXISTS (`+failingToo+`) AND NOT EXISTS (`+recovered+`))`+withLastTaken).
		Conn(db.Bind("weigh a failure", mail.ID)).Scan(ctx, &isItsOwn)
	return err == nil && isItsOwn
}

// failuresInARow make a trouble ours, however many mails are still to be tried.
const failuresInARow = 10

// noneGetsThrough reports whether it is time to stop trying others, after a mail has failed.
func noneGetsThrough(ctx context.Context, db *pg.DB, mail *QueuedMail) (isOurs bool, err error) {
	const mayTell = otherWaiting + " AND (doubted_at > taken.at) IS NOT TRUE"
	err = db.NewRaw(`SELECT taken.at < d.tried_at
		AND (NOT EXISTS (`+mayTell+`) OR EXISTS (`+failingToo+` OFFSET $2))`+withLastTaken).
		Conn(db.Bind("weigh the failures", mail.ID, failuresInARow-2)).Scan(ctx, &isOurs)
	return isOurs, pg.NoRowsMeans(err, nil)
}

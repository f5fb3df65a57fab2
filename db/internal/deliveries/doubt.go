package deliveries

import (
	"context"
	"strings"

	"flsusers/db/internal/pg"
	"flsusers/internal/account"
)

// A mail server's reply seldom says whether a failure is the fault of that mail, or of our setup or the server.
// So the mail is marked as doubted, and this file finds the cause from how the other mails fare.
// Attempts are compared by when they began, since several run at once.

const (
	// wasAccepted is the condition that the mail server has accepted a mail.
	wasAccepted = "state IN ('SENT', 'USED') AND tried_at IS NOT NULL"
	// withLastAccepted is a FROM clause with the mail $1, as d, and the time of the last accepted mail, as taken.at.
	withLastAccepted = " FROM deliveries AS d, (SELECT coalesce(max(tried_at), 'epoch') AS at FROM deliveries WHERE " + wasAccepted +
		") AS taken WHERE d.id = $1"
	otherQueued = "SELECT FROM deliveries WHERE state = 'QUEUED' AND id <> d.id"
	// recovered selects the mails that were doubted themselves, and then got through after d had first failed.
	// Such a mail shows that the fault was ours, and so clears the doubt about d.
	recovered = "SELECT FROM deliveries WHERE " + wasAccepted + " AND tried_at > d.doubted_at AND doubted_at IS NOT NULL"
	// doubtedSince is the new doubted_at of a mail that has just failed. Its argument is the reply's code.
	// The earlier time is kept if the code is the same and that doubt has not been cleared. Otherwise it is the time of this attempt.
	doubtedSince = "CASE WHEN d.doubted_code = ? AND NOT EXISTS (" + recovered + ") THEN d.doubted_at ELSE d.tried_at END"
	// othersFailing selects the other queued mails that have begun to fail since the last mail got through.
	othersFailing = otherQueued + " AND doubted_at > taken.at"
)

// codeOf returns the first word of a failure's reason, which is the SMTP code if the reason is a server's reply.
func codeOf(reason string) string {
	code, _, _ := strings.Cut(reason, " ")
	return code
}

// HasFailedLike reports whether the earlier failure that put the mail in doubt had the same reply code as this reason.
func (m *QueuedMail) HasFailedLike(reason string) bool {
	return m.DoubtedCode == codeOf(reason)
}

// IsMailAtFault reports whether a mail that has just failed again is itself at fault,
// because another mail has got through since this mail first failed.
//
// An hourly sending limit looks the same, and blaming each mail in turn would lose the rest of the queue. So the result is false
// if other mails have begun to fail as well, or if a mail that had failed before has got through.
func IsMailAtFault(ctx context.Context, db *pg.DB, mail *QueuedMail) (isAtFault bool) {
	const mayBeALimit = "(EXISTS (" + othersFailing + ") OR EXISTS (" + recovered + "))"
	err := db.NewRaw("SELECT (taken.at > d.doubted_at) IS TRUE AND NOT "+mayBeALimit+withLastAccepted).
		Conn(db.Bind("weigh a failure", mail.ID)).Scan(ctx, &isAtFault)
	return err == nil && isAtFault
}

// failuresToPause is how many different mails must fail in a row for the queue to pause, even if others are still untried.
const failuresToPause = 10

// failuresToPauseIfNoneLeft replaces failuresToPause when no other mail is left to try.
// One deferral, such as a full mailbox, says nothing about our setup, but three in a row do.
var failuresToPauseIfNoneLeft = map[account.MailOutcome]int{account.MailDoubted: 1, account.MailDeferred: 3}

// shouldPauseQueue reports, after a mail has failed, whether so many mails have failed in a row that the fault must be ours.
func shouldPauseQueue(ctx context.Context, db *pg.DB, mail *QueuedMail, outcome account.MailOutcome) (shouldPause bool, err error) {
	const (
		failed    = otherQueued + " AND greatest(doubted_at, put_off_since) > taken.at"
		leftToTry = otherQueued + " AND put_off_since IS NULL AND (doubted_at > taken.at) IS NOT TRUE"
	)
	var others int
	var isNoneLeft bool
	err = db.NewRaw(`SELECT (SELECT count(*) FROM (`+failed+` LIMIT $2) AS others), NOT EXISTS (`+leftToTry+`)`+
		withLastAccepted+" AND taken.at < d.tried_at").
		Conn(db.Bind("weigh the failures", mail.ID, failuresToPause)).Scan(ctx, &others, &isNoneLeft)
	failures := others + 1
	return failures >= failuresToPause || isNoneLeft && failures >= failuresToPauseIfNoneLeft[outcome], pg.NoRowsMeans(err, nil)
}

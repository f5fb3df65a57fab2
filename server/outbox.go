package server

import (
	"context"
	"crypto/rand"
	"errors"
	"log/slog"
	"sync"
	"time"

	"github.com/google/uuid"

	"flsusers/db"
	"flsusers/internal/account"
	"flsusers/internal/mail"
	"flsusers/internal/telemetry"
)

const (
	outboxInterval = 500 * time.Millisecond
	// mailsAtOnce keeps one slow mail from holding up the others. Alerts may take one more connection.
	mailsAtOnce = 3
	// headStart is how long the others wait for a mail among few. Who got through after whom tells whose fault a refusal is,
	// and of mails that go at once, that is chance.
	headStart = 2 * time.Second
	// mailLease is how long a mail stays with a replica that has died. A live one renews it.
	mailLease = 8 * time.Second
	// mailGrace is how long a mail that is under way may take after a stop.
	mailGrace = 5 * time.Second
)

// outbox sends the queued mail. Any number of replicas may run one.
//
// A mail leaves the queue only after the server has taken it. So a crash in between sends it twice, and none loses it.
//
// The job queue River would do, but its migrations cannot all run in one transaction. Ours do, which lets a replica die half way.
type outbox struct {
	store    *db.Store
	sessions *mail.Pool
	links    *mail.Links
	log      *slog.Logger
	metrics  *telemetry.Metrics
}

func (o *outbox) run(stopping context.Context) {
	ctx, abort := context.WithCancel(context.WithoutCancel(stopping))
	defer abort()
	defer o.sessions.CloseIdle()
	bounded, cancel := context.WithTimeout(stopping, mailLease)
	_ = o.store.RetryMailNow(bounded) // At worst, the back-off runs its course.
	cancel()

	var sending sync.WaitGroup
	sending.Go(func() { o.sendAlerts(stopping) })
	places := make(chan struct{}, mailsAtOnce)
	for stopping.Err() == nil {
		select {
		case places <- struct{}{}:
		case <-stopping.Done():
			continue
		}
		queued := o.awaitMail(stopping)
		if queued == nil {
			break
		}
		waiting, stopWaiting := context.WithTimeout(stopping, headStart)
		sending.Go(func() {
			defer func() { <-places }()
			defer stopWaiting()
			o.deliver(ctx, queued)
		})
		if queued.IsAmongFew {
			<-waiting.Done()
		}
	}
	defer time.AfterFunc(mailGrace, abort).Stop()
	sending.Wait()
}

// awaitMail returns nil once ctx has ended. It sits out a database that is away, which the requests report.
func (o *outbox) awaitMail(ctx context.Context) *db.QueuedMail {
	for hasWaited := false; ; hasWaited = true {
		bounded, cancel := context.WithTimeout(ctx, mailLease)
		queued, err := o.store.ClaimMail(bounded, mailLease)
		cancel()
		if queued != nil {
			return queued
		}
		if err != nil && !db.IsUnavailable(err) {
			o.log.Error("the mail queue cannot be read", "error", err)
		}
		if hasWaited {
			o.sessions.CloseIdle()
		}
		select {
		case <-ctx.Done():
			return nil
		case <-time.After(outboxInterval):
		}
	}
}

func (o *outbox) deliver(ctx context.Context, queued *db.QueuedMail) {
	stopRenewing := o.keepLease(ctx, queued)
	result := resultOf(o.sessions.Use(ctx, func(session mail.Session) error { return o.send(ctx, session, queued) }))
	stopRenewing()
	if ctx.Err() != nil && (result.Outcome == account.MailHeldUp || result.Outcome == account.MailDoubted) {
		result = stopped()
	}

	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), mailLease)
	defer cancel()
	result = o.weigh(ctx, queued, *result)
	if err := o.store.SettleMail(ctx, queued, result.Outcome, result.Reason); err != nil {
		o.log.Warn("a mail's outcome was not recorded, so it will be tried again", "mail", queued.ID, "error", err)
	}
	o.report(ctx, string(queued.Kind), result, "mail", queued.ID, "kind", queued.Kind, "attempt", queued.Attempts)
}

func stopped() *mail.Refusal {
	return &mail.Refusal{Outcome: account.MailDeferred, Reason: "The service was stopped.", Summary: "stopped"}
}

// report counts a try at sending a mail, and logs it with the attributes.
func (o *outbox) report(ctx context.Context, kind string, result *mail.Refusal, attributes ...any) {
	level := slog.LevelWarn
	if result.Outcome == account.MailSent || result.Outcome == account.MailVoid {
		level = slog.LevelInfo
	}
	outcome := result.Outcome
	if outcome == account.MailHeldUp || outcome == account.MailDoubted {
		outcome = account.MailDeferred // Operators' alerts know only this word for a mail that stays.
	}
	o.metrics.CountMail(kind, string(outcome))
	o.log.Log(ctx, level, "mail", append(attributes, "outcome", outcome, "reason", result.Summary)...)
}

// weigh ends a doubt if other mails have shown that the cause is this one, and gives up a mail that was put off for too long.
func (o *outbox) weigh(ctx context.Context, queued *db.QueuedMail, result mail.Refusal) *mail.Refusal {
	isItsOwn := func() bool { return queued.HasFailedLike(result.Reason) && o.store.WasOvertaken(ctx, queued) }
	switch {
	case result.Outcome != account.MailDoubted:
	case result.IsPermanent && isItsOwn():
		result.Outcome = account.MailRefused
	case !result.IsPermanent && (queued.IsPutOff || isItsOwn()):
		result.Outcome = account.MailDeferred
	}
	if result.Outcome == account.MailDeferred && queued.IsOverdue {
		result.Outcome = account.MailVoid
	}
	return &result
}

func resultOf(err error) *mail.Refusal {
	if err == nil {
		return &mail.Refusal{Outcome: account.MailSent}
	}
	if refusal, isRefusal := errors.AsType[*mail.Refusal](err); isRefusal {
		return refusal
	}
	return &mail.Refusal{Outcome: account.MailDeferred, Reason: "The database did not answer.", Summary: err.Error()}
}

// send makes the link's code only once the recipient is accepted, so that an outage leaves no codes about.
func (o *outbox) send(ctx context.Context, session mail.Session, queued *db.QueuedMail) error {
	return session.Send(ctx, queued.Address, func() (mail.Message, *mail.Refusal) {
		occasion, err := o.prepare(ctx, queued)
		if err != nil {
			return mail.Message{}, resultOf(err)
		}
		return mail.Compose(occasion, o.links), nil
	})
}

func (o *outbox) prepare(ctx context.Context, queued *db.QueuedMail) (occasion mail.Occasion, err error) {
	ctx, cancel := context.WithTimeout(ctx, mailLease)
	defer cancel()
	occasion = mail.Occasion{Mail: queued.Mail, Code: rand.Text()}
	if occasion.User, err = o.store.PrepareMail(ctx, queued, occasion.Code); err != nil {
		return occasion, err
	}
	if occasion.User == nil {
		return occasion, &mail.Refusal{Outcome: account.MailVoid, Summary: "the account has changed since"}
	}
	catalog, err := o.store.CatalogOf(ctx, []*account.User{occasion.User})
	if err != nil {
		return occasion, err
	}
	occasion.ClubName = catalog.Clubs[occasion.User.ClubID].Name
	actors, err := o.store.UsersByID(ctx, []uuid.UUID{queued.ActorID.UUID})
	occasion.Actor = actors[queued.ActorID.UUID]
	return occasion, err
}

func (o *outbox) keepLease(ctx context.Context, queued *db.QueuedMail) (stop func()) {
	done := make(chan struct{})
	var renewing sync.WaitGroup
	renewing.Go(func() {
		for {
			select {
			case <-done:
				return
			case <-time.After(mailLease / 4):
			}
			bounded, cancel := context.WithTimeout(ctx, mailLease/2)
			_ = o.store.PostponeMail(bounded, queued, mailLease) // At worst, another replica sends it too.
			cancel()
		}
	})
	return func() {
		close(done)
		renewing.Wait()
	}
}

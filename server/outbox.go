package server

import (
	"context"
	"crypto/rand"
	"errors"
	"log/slog"
	"sync"
	"time"

	"flsusers/db"
	"flsusers/internal/account"
	"flsusers/internal/mail"
	"flsusers/internal/telemetry"
)

const (
	outboxInterval = 500 * time.Millisecond
	// mailsAtOnce keeps one slow mail from holding up the others.
	mailsAtOnce = 4
	// mailLease is how long a mail stays with a replica that has died. A live one renews it.
	mailLease = 8 * time.Second
	// mailGrace is how long a mail that is under way may take after a stop.
	mailGrace = 5 * time.Second

	firstRetry  = time.Second
	longestWait = 5 * time.Minute
	giveUpAfter = 5 * 24 * time.Hour
)

// outbox sends the queued mail. Any number of replicas may run one.
//
// A mail leaves the queue only after the server has taken it. So a crash in between sends it twice, and none loses it.
type outbox struct {
	store   *db.Store
	sender  mail.Sender
	links   *mail.Links
	log     *slog.Logger
	metrics *telemetry.Metrics
}

func (o *outbox) run(stopping context.Context) {
	ctx, abort := context.WithCancel(context.WithoutCancel(stopping))
	defer abort()
	var sending sync.WaitGroup
	places := make(chan struct{}, mailsAtOnce)
	for stopping.Err() == nil {
		select {
		case places <- struct{}{}:
		case <-stopping.Done():
			continue
		}
		queued := o.awaitMail(stopping)
		sending.Go(func() {
			defer func() { <-places }()
			if queued != nil {
				o.deliver(ctx, queued)
			}
		})
	}
	defer time.AfterFunc(mailGrace, abort).Stop()
	sending.Wait()
}

// awaitMail returns nil once ctx has ended. It sits out a database that is away, which the requests report.
func (o *outbox) awaitMail(ctx context.Context) *db.QueuedMail {
	for {
		bounded, cancel := context.WithTimeout(ctx, mailLease)
		queued, err := o.store.ClaimMail(bounded, mailLease)
		cancel()
		if queued != nil {
			return queued
		}
		if err != nil && !db.IsUnavailable(err) {
			o.log.Error("the mail queue cannot be read", "error", err)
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
	outcome, reason := o.send(ctx, queued)
	stopRenewing()
	if outcome == deferred && time.Since(queued.QueuedAt) > giveUpAfter {
		outcome = expired
	}

	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), mailLease)
	defer cancel()
	var err error
	if outcome == deferred {
		err = o.store.PostponeMail(ctx, queued, backOff(queued.Attempts))
	} else {
		err = o.store.DropMail(ctx, queued)
	}
	if err != nil {
		o.log.Warn("a mail's outcome was not recorded, so it will be tried again", "mail", queued.ID, "error", err)
	}

	level := slog.LevelWarn
	if outcome == sent || outcome == void {
		level = slog.LevelInfo
	}
	o.metrics.CountMail(string(queued.Kind), outcome)
	o.log.Log(ctx, level, "mail", "mail", queued.ID, "kind", queued.Kind, "attempt", queued.Attempts, "outcome", outcome, "reason", reason)
}

// The outcomes of one try. Only a deferred mail stays in the queue.
const (
	sent     = "sent"
	deferred = "deferred"
	refused  = "refused"
	expired  = "expired"
	void     = "void"
)

// send returns the outcome, and a reason that holds no address.
func (o *outbox) send(ctx context.Context, queued *db.QueuedMail) (outcome, reason string) {
	if !account.CanGetMail(queued.Address) {
		return refused, "the stored address is not one valid address"
	}
	code := rand.Text()
	bounded, cancel := context.WithTimeout(ctx, mailLease)
	user, err := o.store.PrepareMail(bounded, queued, code)
	cancel()
	if err != nil {
		return deferred, err.Error()
	}
	if user == nil {
		return void, "the account has changed since"
	}
	err = o.sender.Send(ctx, mail.Compose(queued.Mail, user, o.links, code))
	refusal, hasFailed := errors.AsType[*mail.Refusal](err)
	switch {
	case !hasFailed:
		return sent, ""
	case refusal.Permanent:
		return refused, refusal.Summary
	}
	return deferred, refusal.Summary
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

// backOff doubles with each attempt.
func backOff(attempts int) time.Duration {
	const enoughDoublings = 20
	return min(firstRetry<<min(attempts-1, enoughDoublings), longestWait)
}

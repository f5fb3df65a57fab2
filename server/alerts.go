package server

import (
	"context"
	"time"

	"github.com/google/uuid"

	"flsusers/db"
	"flsusers/internal/account"
	"flsusers/internal/mail"
	"flsusers/internal/security"
)

// This file mails the security log's alerts to the system administrators. It shares the outbox's connections, but has a queue of its own.

const (
	// alertPatience bounds one try, and alertLease is how long alerts stay with a replica that has died.
	alertPatience = time.Minute
	alertLease    = alertPatience + 2*mailLease
)

// sendAlerts runs until stopping ends. It sits out a database that is away, which the requests report.
func (o *outbox) sendAlerts(stopping context.Context) {
	for stopping.Err() == nil {
		bounded, cancel := context.WithTimeout(stopping, mailLease)
		due, err := o.store.SecurityLog().Alerts().Claim(bounded, alertLease)
		cancel()
		if due != nil {
			o.deliverAlerts(stopping, due)
			continue
		}
		if err != nil && !db.IsUnavailable(err) {
			o.log.Error("the alerts cannot be read", "error", err)
		}
		select {
		case <-stopping.Done():
		case <-time.After(outboxInterval):
		}
	}
}

func (o *outbox) deliverAlerts(stopping context.Context, due *security.AlertMail) {
	sending, cancel := context.WithTimeout(stopping, alertPatience)
	defer cancel()
	result := resultOf(o.sendAlertMail(sending, due))
	if stopping.Err() != nil && result.Outcome != account.MailSent {
		result = stopped()
	}

	settling, cancel := context.WithTimeout(context.WithoutCancel(stopping), mailLease)
	defer cancel()
	if err := o.store.SecurityLog().Alerts().Settle(settling, due, result.Outcome, result.Reason); err != nil {
		o.log.Warn("an alert's outcome was not recorded, so it will be tried again", "alert", due.Alerts[0].ID, "error", err)
	}
	const kind = "ALERT"
	o.report(settling, kind, result, "alert", due.Alerts[0].ID, "kind", kind)
}

func (o *outbox) sendAlertMail(ctx context.Context, due *security.AlertMail) error {
	recipients, err := o.store.UsersByID(ctx, []uuid.UUID{due.RecipientID})
	if err != nil {
		return err
	}
	message := mail.ComposeAlerts(due, recipients[due.RecipientID], o.links)
	return o.sessions.Use(ctx, func(session mail.Session) error {
		return session.Send(ctx, due.Address, func() (mail.Message, *mail.Refusal) { return message, nil })
	})
}

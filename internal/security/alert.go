package security

import (
	"strconv"
	"time"

	"github.com/google/uuid"

	"flsusers/internal/account"
	"flsusers/internal/texts"
)

const (
	// AlertPause is the time between two mails to one address. The alerts of that time go out together, so a thief cannot flood it.
	AlertPause = 10 * time.Minute
	// AlertLifetime is how long an alert is kept while it cannot be sent.
	AlertLifetime = 5 * 24 * time.Hour
	// manyErasures within an hour are worth an alert, whether they come as one list or one by one.
	manyErasures = 10
)

// Alert tells the system administrators of something that a thief might have done.
type Alert struct {
	Kind        Kind
	SubjectName string
}

// Describe says what has happened.
func (a Alert) Describe(language *texts.Language) string {
	return a.Kind.describe(language, a.SubjectName)
}

// Alert returns the alert about the event, if its kind has one.
func (e Event) Alert() (_ Alert, hasOne bool) {
	if !e.Kind.has(alerting) {
		return Alert{}, false
	}
	return Alert{e.Kind, *e.SubjectName}, true
}

// AlertsOf returns the alerts about changes to users. They are only about system administrators, so most changes have none.
func AlertsOf(caller account.Caller, changes []*account.Change) (alerts []Alert) {
	for _, change := range changes {
		before, after := change.Before, &change.After
		wasActive := before != nil && before.IsActiveSystemAdministrator()
		if !wasActive && after.IsActiveSystemAdministrator() {
			alerts = append(alerts, Alert{administratorAdded, after.UserName})
		}
		if before == nil || !before.IsSystemAdministrator() {
			continue
		}
		note := func(kind Kind, hasHappened bool) {
			if hasHappened {
				alerts = append(alerts, Alert{kind, before.UserName})
			}
		}
		isByAnother := caller.ID != before.ID
		// An address that is no longer confirmed gets no more alerts, so that counts as a change too.
		losesAddress := after.NotificationEmail != before.NotificationEmail || before.EmailConfirmed && !after.EmailConfirmed
		note(administratorRemoved, change.RemovesSystemAdministrator())
		if change.Action == account.Erased { // Only a deleted user can be erased, and that deletion had its alert.
			continue
		}
		note(administratorAddress, isByAnother && losesAddress)
		note(administratorPassword, isByAnother && change.Action == account.PasswordChanged)
		note(administratorFactor, isByAnother && before.HasSecondFactor && !after.HasSecondFactor)
		note(administratorLink, isByAnother && change.NewCode == account.HandedOver)
	}
	return alerts
}

// AlertsOfErasures takes the number of users who were erased within the last hour.
func AlertsOfErasures(count int) []Alert {
	if count < manyErasures {
		return nil
	}
	return []Alert{{manyErased, strconv.Itoa(count)}}
}

// QueuedAlert is an alert that waits to be mailed.
type QueuedAlert struct {
	Alert
	ID int64
	At time.Time
	// ActorID and ActorUserName are nil for the operator.
	ActorID       *uuid.UUID
	ActorUserName *string
}

// AlertMail is what one address is told at once.
type AlertMail struct {
	RecipientID uuid.UUID
	Address     string
	// Alerts are oldest first.
	Alerts []QueuedAlert
}

// AlertTrouble says why a system administrator gets no alerts.
type AlertTrouble struct {
	RecipientID       uuid.UUID
	RecipientUserName string
	Reason            string
}
